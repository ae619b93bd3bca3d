"""Shifts: who starts when?"""
