"""Turns agents by interval into people on shifts."""
