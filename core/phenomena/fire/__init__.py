"""The solid flame, shared by pool fires and fires of solids."""
