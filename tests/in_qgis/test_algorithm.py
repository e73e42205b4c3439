"""The adapter, through PyQGIS. Numbers are tested on the core; these tests are for the wiring."""

import sqlite3
import time

import pytest
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
    QgsProject,
    QgsProperty,
)
from qgis_support import GROUND, column, layer, opened, run, save, transform

BUND = "POLYGON((0 0, 16 0, 16 4, 0 4, 0 0))"
TURNED = "POLYGON((0 0, 12.8 9.6, 10.4 12.8, -2.4 3.2, 0 0))"
STUDY = {"SUBSTANCE": "fioul lourd", "METHOD": "tno", "AIR_DENSITY_KG_M3": 1.61, "TARGET_HEIGHT_M": 0}
LONG_FACE = pytest.approx([26.0, 19.7, 14.9], rel=0.005)


def tables(path):
    with sqlite3.connect(path) as db:
        return {name for (name,) in db.execute("SELECT table_name FROM gpkg_contents")}


@pytest.mark.parametrize("crs", ["EPSG:2154", "EPSG:4326", "EPSG:3857", "EPSG:27572"])
@pytest.mark.parametrize("outline", [BUND, TURNED])
def test_the_fuel_bund_in_any_crs(crs, outline):
    zones = run("pool_fire", INPUT=layer(outline, crs=crs), **STUDY)["OUTPUT"]
    assert column(zones, "distance_m") == LONG_FACE
    assert zones.crs().authid() == crs
    widest = next(zones.getFeatures()).geometry()
    widest.transform(transform(crs, GROUND))
    assert widest.area() == pytest.approx((16 + 2 * 12.9) * (4 + 2 * 26.0), rel=0.005)


def test_the_installed_zip_runs_in_qgis_process(qgis_process, tmp_path):
    bunds = save(layer(TURNED, crs="EPSG:3857"), tmp_path / "cuvettes été.shp")
    settings = [f"{name}={value}" for name, value in STUDY.items()]
    done = qgis_process("run", "effectzones:pool_fire", "--", f"INPUT={bunds}", f"OUTPUT={tmp_path}/z.gpkg", *settings)
    assert done.returncode == 0, done.stderr
    assert column(tmp_path / "z.gpkg", "distance_m") == LONG_FACE


def test_qgis_process_refuses_an_unknown_choice(qgis_process, tmp_path):
    bunds = save(layer(BUND), tmp_path / "in.gpkg")
    done = qgis_process(
        "run", "effectzones:pool_fire", "--", f"INPUT={bunds}", f"OUTPUT={tmp_path}/z.gpkg", "SUBSTANCE=diesl"
    )
    assert done.returncode != 0
    assert "Did you mean 'diesel'" in done.stderr + done.stdout
    assert [path.name for path in tmp_path.iterdir()] == ["in.gpkg"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"METHOD": 1}, "'1' is unknown"),
        ({"BASE_HEIGHT_M": -1}, "base_height_m: -1 is out of range"),
        ({"SUBSTANSE": "diesel"}, "Did you mean 'SUBSTANCE'"),
        ({"WALLS": "/nowhere.shp"}, "WALLS: cannot open"),
        ({"BASE_HEIGHT_M": QgsProperty.fromExpression('"missing" + 1')}, "the expression fails"),
    ],
)
def test_nothing_falls_back_to_a_default(settings, message):
    with pytest.raises(QgsProcessingException, match=message):
        run("pool_fire", INPUT=layer(BUND), **STUDY | settings)


def test_values_vary_by_feature_and_null_is_not_zero():
    bunds = layer(BUND, BUND, BUND, Flame_Height_m=[12, None, None], tall=[None, 7, None], fid=[1, 2, 3])
    for override, expected in [
        (QgsProperty.fromField("tall"), [12, 7, 7.36]),
        (QgsProperty.fromExpression('"tall" * 2'), [12, 14, 7.36]),
        ("2,5", [12, 2.5, 2.5]),
    ]:
        details = run("pool_fire", INPUT=bunds, FLAME_HEIGHT_M=override, DETAILS="memory:", **STUDY)["DETAILS"]
        heights = [row["value"] for row in details.getFeatures() if row["name"] == "flame_height_m"]
        assert heights == pytest.approx(expected, abs=0.01)


def test_selected_features_only():
    bunds = QgsProject.instance().addMapLayer(layer(BUND, TURNED, source_id=["a", "b"]))
    bunds.selectByExpression("source_id = 'b'")
    zones = run("pool_fire", INPUT=QgsProcessingFeatureSourceDefinition(bunds.id(), True), **STUDY)["OUTPUT"]
    assert column(zones, "source_id") == ["b"] * 3


def test_curves_heights_and_bow_ties_are_read():
    circle = layer("CURVEPOLYGON Z(CIRCULARSTRING Z(-10 0 5, 0 10 5, 10 0 5, 0 -10 5, -10 0 5))")
    drawn = run("pool_fire", INPUT=circle, **STUDY)["OUTPUT"]
    point = run("pool_fire", INPUT=layer("POINT(0 0)"), DIAMETER_M=20, **STUDY)["OUTPUT"]
    assert column(drawn, "distance_m") == pytest.approx(column(point, "distance_m"), rel=0.005)
    bow_tie = run("pool_fire", INPUT=layer("POLYGON((0 0, 20 10, 20 0, 0 10, 0 0))"), **STUDY)["OUTPUT"]
    assert all("repaired" in text for text in column(bow_tie, "warnings"))


@pytest.mark.parametrize("name", ["zones.gpkg", "zones.shp"])
def test_the_style_is_stored_with_the_file(tmp_path, name):
    zones = opened(
        run("pool_fire", INPUT=layer(BUND), THRESHOLDS="3;8;16;200", OUTPUT=str(tmp_path / name), **STUDY)["OUTPUT"]
    )
    rules = zones.renderer().rootRule().children()
    assert [rule.label() for rule in rules] == [
        "Thermal 200 kW/m²",
        "Thermal 16 kW/m²",
        "Thermal 8 kW/m²: significant lethal effects (SELS)",
        "Thermal 3 kW/m²: irreversible effects (SEI)",
    ]
    assert [len(list(zones.getFeatures(rule.filterExpression()))) for rule in rules] == [1, 1, 1, 1]
    assert [rule.symbol().symbolLayer(0).renderingPass() for rule in rules] == [4, 3, 2, 1]
    assert zones.renderer().usingSymbolLevels()


@pytest.mark.parametrize("temporary", [True, False])
def test_zones_load_styled(tmp_path, temporary):
    import processing

    QgsProject.instance().clear()
    output = "TEMPORARY_OUTPUT" if temporary else str(tmp_path / "z.gpkg")
    processing.runAndLoadResults("effectzones:pool_fire", {"INPUT": layer(BUND), "OUTPUT": output, **STUDY})
    (zones,) = QgsProject.instance().mapLayersByName("Effect zones")
    assert len(zones.renderer().rootRule().children()) == 3


def test_results_join_an_existing_geopackage(tmp_path):
    path = tmp_path / "site.gpkg"
    bunds = save(layer(BUND), path, "bunds")
    points = layer("POINT(8 30)", crs="EPSG:4326")
    for _ in range(2):
        result = run(
            "pool_fire",
            INPUT=bunds,
            OUTPUT=bunds,
            DETAILS=bunds,
            PROFILE=True,
            RECEPTORS=points,
            RASTER_CELL_M=2,
            **STUDY,
        )
    assert tables(path) == {"bunds", "zones", "details", "profile", "receptors", "layer_styles"}
    assert column(result["OUTPUT"], "distance_m") == LONG_FACE
    assert column(result["OUTPUT_RECEPTORS"], "value") == pytest.approx([3], rel=0.01)
    raster = gdal.Open(result["RASTER"])
    assert raster.GetRasterBand(1).GetDescription() == "thermal"
    assert raster.GetRasterBand(1).ComputeRasterMinMax()[1] == pytest.approx(73.5, rel=0.01)


def test_an_input_is_never_replaced(tmp_path):
    bunds = save(layer(BUND), tmp_path / "site.gpkg", "zones")
    with pytest.raises(QgsProcessingException, match="would replace an input"):
        run("pool_fire", INPUT=bunds, OUTPUT=bunds, **STUDY)
    assert opened(bunds).featureCount() == 1


def test_progress_and_cancel(tmp_path):
    feedback, seen = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(lambda percent: (seen.append(percent), percent > 50 and feedback.cancel()))
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        run("pool_fire", feedback, INPUT=layer(BUND), OUTPUT=str(tmp_path / "z.gpkg"), **STUDY)
    assert seen == sorted(seen) and len(seen) > 1
    assert not list(tmp_path.iterdir())


def test_common_parameters_come_first_with_units_and_help():
    algorithm = QgsApplication.processingRegistry().algorithmById("effectzones:pool_fire")
    advanced = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    common = [item.name() for item in algorithm.parameterDefinitions() if not item.flags() & advanced]
    assert common[:3] == ["INPUT", "SUBSTANCE", "METHOD"] and "SOOT_FRACTION" not in common
    assert algorithm.parameterDefinition("DIAMETER_M").description() == "Pool diameter (m)"
    assert all(item.help() for item in algorithm.parameterDefinitions() if not item.isDestination())


def test_twenty_background_runs_and_a_reload_leave_qgis_alive(application):
    bunds, outcomes = layer(BUND, crs="EPSG:4326"), []
    for count in range(1, 21):
        if count == 10:
            application.unload()
            assert QgsApplication.processingRegistry().algorithmById("effectzones:pool_fire") is None
            application.initProcessing()
        algorithm = QgsApplication.processingRegistry().algorithmById("effectzones:pool_fire")
        context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
        task = QgsProcessingAlgRunnerTask(algorithm, {"INPUT": bunds, "OUTPUT": "memory:", **STUDY}, context, feedback)
        task.executed.connect(
            lambda ok, results, context=context: outcomes.append(
                ok and context.getMapLayer(results["OUTPUT"]).featureCount()
            )
        )
        QgsApplication.taskManager().addTask(task)
        deadline = time.monotonic() + 60
        while len(outcomes) < count and time.monotonic() < deadline:
            QgsApplication.processEvents()
            time.sleep(0.002)
    assert outcomes == [3] * 20


def test_a_threshold_that_is_not_reached_has_no_geometry_in_the_file(tmp_path):
    run("pool_fire", INPUT=layer(BUND), SUBSTANCE="diesel", THRESHOLDS="3;500", OUTPUT=str(tmp_path / "z.gpkg"))
    with sqlite3.connect(tmp_path / "z.gpkg") as db:
        assert db.execute("SELECT threshold, geom IS NULL FROM zones").fetchall() == [(3, 0), (500, 1)]
