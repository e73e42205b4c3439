"""Settings for all tests."""

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_ignore_collect(collection_path, config):
    """The tests in QGIS run only when named, or through test_in_qgis.py: QGIS and pyogrio each reconfigure GDAL."""
    return (collection_path.name == "in_qgis" and not any("in_qgis" in name for name in config.args)) or None
