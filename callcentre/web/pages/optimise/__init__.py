"""Optimise: how few agents, how safely? Each tab is a module."""
