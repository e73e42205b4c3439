"""The dispersion of a cloud: the atmosphere, three models that each give a `Track`, and what a point receives."""
