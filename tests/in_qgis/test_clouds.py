"""Toxic and flammable clouds, through QGIS."""

import pytest
from qgis_support import GROUND, column, layer, opened, run, transform


def test_a_toxic_plume_with_its_receptors_history_and_side_view(tmp_path):
    release = {"SUBSTANCE": "chlorine", "RATE_KG_S": 2, "DURATION_S": 600, "WEATHER": "F3", "WIND_FROM_DEG": 270}
    outputs = {"OUTPUT_RECEPTORS": "memory:", "OUTPUT_HISTORY": "memory:", "OUTPUT_SIDE_VIEW": str(tmp_path / "a.png")}
    result = run("toxic_release", INPUT=layer("POINT(0 0)"), RECEPTORS=layer("POINT(300 0)"), **release, **outputs)
    assert column(result["OUTPUT"], "level") == ["SEI", "SEL", "SELS"]
    zone = next(opened(result["OUTPUT"]).getFeatures()).geometry()
    zone.transform(transform("EPSG:2154", GROUND))
    assert zone.boundingBox().xMaximum() == pytest.approx(column(result["OUTPUT"], "distance_m")[0], rel=1e-4)
    assert abs(zone.centroid().asPoint().y()) < 0.1
    peak = max(column(result["OUTPUT_HISTORY"], "value"))
    assert column(result["OUTPUT_RECEPTORS"], "value") == pytest.approx([peak])
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_a_flammable_cloud_explodes_a_congested_area():
    areas = layer("POLYGON((10 -5,30 -5,30 5,10 5,10 -5))", height_m=[4], severity=[6])
    release = {"SUBSTANCE": "propane", "SOURCE": "leak", "HOLE_DIAMETER_M": 0.05, "WEATHER": "D5", "WIND_FROM_DEG": 270}
    zones = run("flammable_cloud", INPUT=layer("POINT(0 0)"), CONGESTED_AREAS=areas, **release)["OUTPUT"]
    assert column(zones, "effect") == ["thermal"] * 3 + ["blast"] * 4
    assert all(column(zones, "distance_m"))
