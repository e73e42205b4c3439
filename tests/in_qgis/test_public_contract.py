"""The names that QGIS models rely on, where they are more than the core's names in upper case. None may ever go."""

import pytest
from qgis.core import QgsApplication

PHENOMENON = "INPUT OUTPUT DETAILS PROFILE OUTPUT_PROFILE RECEPTORS OUTPUT_RECEPTORS RASTER"
PINNED = {
    **dict.fromkeys(["pool_fire", "solid_fire", "jet_fire", "known_distances"], PHENOMENON),
    **dict.fromkeys(["silo_explosion", "tank_burst", "uvce", "bleve"], PHENOMENON),
    "fire_smoke": f"{PHENOMENON} ALOFT OUTPUT_SIDE_VIEW",
    "flammable_cloud": f"{PHENOMENON} OUTPUT_SIDE_VIEW",
    "toxic_release": f"{PHENOMENON} OUTPUT_HISTORY OUTPUT_SIDE_VIEW",
    **dict.fromkeys(["intensity_maps", "zoning", "cnig_export"], "INPUT OUTPUT"),
    "hazard_map": "INPUT OUTPUT SLOW PERIMETER OUTPUT_RECEPTORS",
    "severity": "INPUT OUTPUT MATRIX MATRIX_IMAGE DETAILS",
    "domino": "INPUT OUTPUT ARROWS CHAINS",
    "new_study": "CRS LANGUAGE OUTPUT",
    "study": "INPUT LANGUAGE CRS OUTPUT",
    "print_maps": "INPUT PAGES BACKGROUND KEEP_LAYOUT OUTPUT",
    "doctor": "OUTPUT",
}


@pytest.mark.parametrize("name", PINNED)
def test_no_name_is_removed_or_renamed(name):
    algorithm = QgsApplication.processingRegistry().algorithmById(f"effectzones:{name}")
    assert set(PINNED[name].split()) <= {definition.name() for definition in algorithm.parameterDefinitions()}


def test_every_algorithm_is_pinned(application):
    assert {algorithm.name() for algorithm in application.provider.algorithms()} == set(PINNED)
