"""The files that people really have, read by the same code inside and outside QGIS."""
