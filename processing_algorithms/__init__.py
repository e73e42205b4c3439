"""The adapter that turns any tool into a QGIS Processing algorithm."""
