"""Published correlations and solvers: numpy and scipy only, SI units, arrays in and out, no geometry library."""
