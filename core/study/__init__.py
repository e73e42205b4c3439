"""A whole site in one run: its layers, their checks, every phenomenon, the PPRT chain and the files that result."""
