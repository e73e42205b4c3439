"""Shapely geometry: local frames, faces, contours and overlays. No physics and no files."""
