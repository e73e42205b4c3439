"""What the note calls a quantity, and how it describes a method."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from .. import catalog, data
from ..parameters import Choice, by_name
from ..text import Text
from ..tool import Tool

_CURVES = {
    "kW/m2": Text("Heat flux", "Flux thermique"),
    "(kW/m2)^4/3.s": Text("Thermal dose", "Dose thermique"),
    "mbar": Text("Overpressure", "Surpression"),
    "ppm": Text("Peak concentration", "Concentration maximale"),
}


def quantity(tool: Tool, name: str) -> str:
    """The label of a row of `details`: the tool's own parameter, the table of quantities, or any tool's parameter."""
    own = next((parameter.label for parameter in tool.parameters if parameter.name == name), None)
    return own or _quantities().get(name, name)


def curve(unit: str) -> Text:
    """What a profile in this unit shows."""
    return _CURVES.get(unit, Text("Effect", "Effet"))


def methods(tool: Tool, names: Sequence[str]) -> list[tuple[Text, Text | None]]:
    """The description and the source of some of a tool's methods. One that `methods.csv` lacks gets the tool's help."""
    rows = [row for row in data.rows("methods") if row["tool"] == tool.id and row["method"] in ("", *names)]
    found: list[tuple[Text, Text | None]] = [
        (Text(row["text_en"], row["text_fr"]), Text(row["source"], row["source_fr"] or row["source"])) for row in rows
    ]
    if not any(row["method"] in ("", *names) for row in rows):
        choice = by_name(tool.parameters).get("method")
        labels = choice.choices if isinstance(choice, Choice) else {}
        found = [(tool.help, labels.get(name, Text(name, name))) for name in names]
    return found


@cache
def _quantities() -> dict[str, Text]:
    declared = {p.name: p.label for tool in reversed(catalog.TOOLS.values()) for p in tool.parameters}
    return declared | {row["id"]: Text(row["name_en"], row["name_fr"]) for row in data.rows("quantities")}
