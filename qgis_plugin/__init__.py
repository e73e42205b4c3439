"""The QGIS plugin: its Processing provider."""
