"""Risk: how often will we miss, and how fast do we recover? Each tab is a module."""
