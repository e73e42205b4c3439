"""Everything that does not need QGIS."""
