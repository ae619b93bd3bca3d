"""Managers' own tables, read into plans."""
