"""Scenarios: what if the day goes wrong?"""
