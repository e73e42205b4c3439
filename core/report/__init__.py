"""The calculation note: one HTML file that needs nothing else, with its maps and curves as inline SVG."""
