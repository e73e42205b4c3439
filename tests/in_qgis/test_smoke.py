"""The smoke of a fire, through QGIS."""

import pytest
from qgis_support import column, layer, run

CELLS = ("POLYGON((0 0,100 0,100 60,0 60,0 0))", "POLYGON((0 60,100 60,100 120,0 120,0 60))")


def test_two_cells_and_a_french_table_make_one_fire(tmp_path):
    table = tmp_path / "stocks.csv"
    table.write_text("Entrepôt\nCellule\tMatériau\tTonnes\n1\tPolystyrène\t1 000\n2\tBois\t3 000\n", encoding="utf-16")
    outputs = {"DETAILS": "memory:", "ALOFT": "memory:", "OUTPUT_SIDE_VIEW": str(tmp_path / "side.png")}
    result = run("fire_smoke", INPUT=layer(*CELLS), STOCK_TABLE=str(table), FIRE_ID="E", WEATHER="D5", **outputs)
    details = dict(zip(column(result["DETAILS"], "name"), column(result["DETAILS"], "value"), strict=True))
    assert details["heat_release_mw"] == pytest.approx(12_000 * 0.0185 * 22.1, rel=1e-3)
    assert column(result["OUTPUT"], "level") == ["SEI", "SEL", "SELS", "", ""]
    assert min(column(result["ALOFT"], "lowest_m")) > 1.5
    assert (tmp_path / "side.png").read_bytes().startswith(b"\x89PNG")
