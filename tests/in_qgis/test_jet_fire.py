"""The wiring of `jet_fire`. Its numbers are tested on the core."""

import pytest
from qgis_support import GROUND, column, layer, opened, run, transform


def test_substances_and_directions_by_feature_with_a_wall():
    leaks = layer("POINT(0 0)", "POINT(0 500)", crs="EPSG:4326", substance=["CH₄", "GPL"], bearing_deg=[90, None])
    wall = layer("LINESTRING(-100 -10, 100 -10)", height_m=[20])
    zones = run("jet_fire", INPUT=leaks, WALLS=wall, HOLE_DIAMETER_M=0.03, PRESSURE_BAR=40, WIND_FROM_DEG=270)["OUTPUT"]
    assert column(zones, "method") == ["johnson"] * 3 + ["cook"] * 3
    widest = next(opened(zones).getFeatures()).geometry()
    widest.transform(transform("EPSG:4326", GROUND))
    box = widest.boundingBox()
    assert box.yMinimum() == pytest.approx(-10, abs=0.2)
    assert box.xMaximum() > 20 > -box.xMinimum()
