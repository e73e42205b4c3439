"""The work of the PPRT tools. Unlike their declarations, it imports numpy and shapely."""
