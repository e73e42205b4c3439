"""The sheet of one phenomenon: all that an inspector needs to redo its calculation."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .. import styles
from ..identity import KINETICS, PROB_CLASS
from ..parameters import Choice, Flag, Numbers, Parameter, by_name
from ..study.outcome import Phenomenon
from ..tables import Table
from ..text import Text, join
from . import curves, glossary, summary
from .maps import Maps, matching
from .markup import Html, Writer, unit_label

_ORIGINS = {
    "given": Text("given", "saisie"),
    "default": Text("default", "défaut"),
    "table": Text("table", "table"),
    "computed": Text("computed", "calcul"),
}
_IN_HEADING = ("label", "prob_class", "kinetics")
_QUANTITY, _VALUE, _UNIT = Text("Quantity", "Grandeur"), Text("Value", "Valeur"), Text("Unit", "Unité")
_YES, _NO = Text("yes", "oui"), Text("no", "non")
_MOST_VALUES = 24
_MOST_RECEPTORS = 12
_MAP_HEIGHT = 370

_NO_CURVE = Text(
    "This method gives only distances, so it has no curve.", "Cette méthode ne donne que des distances : pas de courbe."
)
_NOTHING = Text(
    "No threshold is reached at the target's height.", "Aucun seuil n'est atteint à la hauteur de la cible."
)
_MORE = Text("… ({count} values, in the layer details)", "… ({count} valeurs, dans la couche details)")


def sheet(maps: Maps, phenomenon: Phenomenon) -> Html:
    """Its method, inputs, intermediate values, distances, map, curves and warnings."""
    write, zones = maps.writer, phenomenon.tables["zones"]
    facts = [
        phenomenon.tool.label,
        join(" ", [summary.SOURCE, phenomenon.source_id]),
        *(join(" ", [PROB_CLASS.label, key]) for key in phenomenon.words("prob_class")),
        *(join(Text(": ", " : "), [KINETICS.label, KINETICS.choices[key]]) for key in phenomenon.words("kinetics")),
    ]
    inputs, computed, by_weather = _details(write, phenomenon)
    warnings = dict.fromkeys(part for text in zones.columns["warnings"] for part in summary.split_warnings(text))

    def part(title: Text, content: Any, kind: str = "") -> Html:
        return write.tag("div", write.tag("h4", title), content, kind=kind) if content else Html("")

    return write.tag(
        "article",
        write.tag("h3", write.tag("span", str(phenomenon.number), kind="number"), phenomenon.name),
        write.tag("p", join(" · ", facts), kind="facts"),
        part(Text("Method", "Méthode"), list(_methods(write, phenomenon))),
        write.tag(
            "div",
            part(Text("Inputs", "Données d'entrée"), inputs),
            part(Text("Intermediate values", "Valeurs intermédiaires"), computed),
            kind="columns",
        ),
        part(Text("Values in each weather", "Valeurs par condition météorologique"), by_weather),
        part(Text("Distances", "Distances d'effets"), _distances(write, zones), "whole"),
        part(Text("Warnings", "Avertissements"), warnings and write.items(map(sentence, warnings)), "warning"),
        [part(title, figure, "whole") for title, figure in _figures(maps, phenomenon)],
        part(Text("At the receptors", "Aux points récepteurs"), _receptors(write, phenomenon), "whole"),
        id=f"phenomenon-{phenomenon.number}",
    )


def sentence(text: str) -> str:
    """A message with its capital and its full stop. A name such as `mass_kg` keeps its case.

    >>> sentence("it was repaired"), sentence("mass_kg is unused.")
    ('It was repaired.', 'mass_kg is unused.')
    """
    start = text[:1] if "_" in text.partition(" ")[0] else text[:1].upper()
    return start + text[1:] + "." * (not text.endswith("."))


def _methods(write: Writer, phenomenon: Phenomenon) -> Iterator[Html]:
    for description, source in glossary.methods(phenomenon.tool, phenomenon.words("method")):
        cited = source and write.tag("span", Text(" Source: ", " Source : "), source, ".", kind="faint")
        yield write.tag("p", description, cited)


def _details(write: Writer, phenomenon: Phenomenon) -> tuple[Html | None, Html | None, Html | None]:
    """The tables of inputs, of intermediate values, and of those that depend on the weather."""
    columns = phenomenon.tables["details"].columns
    parameters = by_name(phenomenon.tool.parameters)
    found: dict[tuple[str, str, str], dict[str, list[Any]]] = {}
    fields = (columns[key].tolist() for key in ("name", "unit", "origin", "weather", "value", "text"))
    for name, unit, origin, weather, value, text in zip(*fields, strict=True):
        if name not in _IN_HEADING:
            shown = _shown(write, parameters.get(name), value, text, origin)
            found.setdefault((name, unit, origin), {}).setdefault(weather, []).append(shown)
    weathers = list(dict.fromkeys(weather for cells in found.values() for weather in cells if weather))
    inputs, computed, varying = [], [], []
    for (name, unit, origin), cells in found.items():
        label, unit = write.tag("span", glossary.quantity(phenomenon.tool, name), title=name), unit_label(unit)
        if "" in cells and origin == "computed":
            computed.append([label, _listed(cells[""]), unit])
        elif "" in cells:
            inputs.append([label, _listed(cells[""]), unit, write.tag("span", _ORIGINS[origin], kind=origin)])
        if cells.keys() - {""}:
            varying.append([label, unit, *(_listed(cells.get(key, [])) for key in weathers), _ORIGINS[origin]])
    origin = Text("Origin", "Origine")
    wide = "ll" + "r" * len(weathers) + "l"
    return (
        write.table([_QUANTITY, _VALUE, _UNIT, origin], inputs, "lrll") if inputs else None,
        write.table([_QUANTITY, _VALUE, _UNIT], computed, "lrl") if computed else None,
        write.table([_QUANTITY, _UNIT, *weathers, origin], varying, wide) if varying else None,
    )


def _shown(write: Writer, parameter: Parameter | None, value: float, text: str, origin: str) -> str:
    """What the user gave keeps all its digits."""
    if not math.isnan(value):
        number = write.number(value, 10 if origin == "given" else 4)
        return f"{number} ({text})" if text else number
    if isinstance(parameter, Choice):
        return parameter.choices.get(text, text)
    if isinstance(parameter, Flag):
        return _YES if text == "true" else _NO
    return (write.local(text) if isinstance(parameter, Numbers) else text).replace(";", " ; ").replace("  ", " ")


def _listed(values: list[str]) -> str:
    rest = [_MORE.fill(count=len(values))] * (len(values) > _MOST_VALUES)
    return join(" ; ", [*values[:_MOST_VALUES], *rest])


def _distances(write: Writer, zones: Table) -> Html:
    """A row for each threshold, worst first, and a column for each weather."""
    columns = zones.columns
    weathers = list(dict.fromkeys(columns["weather"]))
    found: dict[tuple[str, str, str], dict[str, float]] = {}
    fields = (columns[key].tolist() for key in ("effect", "level", "threshold", "unit", "weather", "distance_m"))
    for effect, level, threshold, unit, weather, metres in zip(*fields, strict=True):
        found.setdefault((effect, level, _threshold(write, threshold, unit)), {})[weather] = metres
    rows = [
        [
            styles.EFFECTS[effect],
            [write.swatch(styles.level_colour(effect, level)), styles.LEVELS[level]] if level else None,
            threshold,
            *(summary.distance(write, cells.get(weather)) for weather in weathers),
        ]
        for (effect, level, threshold), cells in reversed(found.items())
    ]
    named = [f"{weather or 'Distance'} (m)" for weather in weathers]
    headings = [summary.EFFECT, Text("Level", "Niveau"), Text("Threshold", "Seuil"), *named]
    table = write.table(headings, rows, "llr" + "r" * len(weathers))
    return write.text([table, write.tag("p", _NOTHING) if np.isnan(columns["distance_m"]).all() else None])


def _threshold(write: Writer, value: float, unit: str) -> str:
    return "" if math.isnan(value) else f"{write.number(value)}\xa0{unit_label(unit)}"


def _figures(maps: Maps, phenomenon: Phenomenon) -> Iterator[tuple[Text, Html]]:
    """For each effect that is reached, a map, and for each that has a field, a curve."""
    write, zones, profile = maps.writer, phenomenon.tables["zones"], phenomenon.tables.get("profile")
    reached = ~np.isnan(zones.columns["distance_m"])
    mapped = list(dict.fromkeys(zones.columns["effect"][reached])) or [zones.columns["effect"][0]]
    for effect in dict.fromkeys(zones.columns["effect"]):
        own, name = zones.take(matching(zones, {"effect": effect})), styles.EFFECTS[effect]
        lower = Text(name.lower(), name.fr.lower())
        if effect in mapped:
            title = Text("Map: {effect}", "Carte : {effect}").fill(effect=lower)
            styled = replace(own, style=styles.zones_style(own.rows(*styles.ZONE_KEYS), write.language))
            yield title, maps.figure(title, [styled], np.array([phenomenon.geometry]), height=_MAP_HEIGHT)
        if profile is not None and len(curve := profile.take(matching(profile, {"effect": effect}))):
            marks = _marks(write, own, curve.columns["unit"][0])
            title = Text("Effect against distance: {effect}", "Effet en fonction de la distance : {effect}")
            yield title.fill(effect=lower), curves.figure(write, glossary.curve(curve.columns["unit"][0]), curve, marks)
    if profile is None:
        yield Text("Effect against distance", "Effet en fonction de la distance"), write.tag("p", _NO_CURVE)


def _marks(write: Writer, zones: Table, unit: str) -> list[curves.Mark]:
    found: dict[tuple[str, ...], curves.Mark] = {}
    for effect, level, threshold, own_unit, metres in zones.rows(*styles.ZONE_KEYS, "distance_m"):
        label = summary.LEVELS.get(level, "") or _threshold(write, threshold, own_unit)
        colour = styles.level_colour(effect, level) if level else (120, 120, 120)
        value = threshold if own_unit == unit else math.nan
        mark = found.setdefault((label, str(value)), curves.Mark(label, value, [], colour))
        mark.distances.extend([] if math.isnan(metres) else [metres])
    return list(found.values())


def _receptors(write: Writer, phenomenon: Phenomenon) -> Html | None:
    """The highest value over the weathers, at the points that get the most."""
    if "receptors" not in phenomenon.tables:
        return None
    highest: dict[tuple[str, str], dict[str, float]] = {}
    for name, effect, unit, value in phenomenon.tables["receptors"].rows("receptor_id", "effect", "unit", "value"):
        values = highest.setdefault((effect, unit), {})
        values[name] = max(value, values.get(name, 0.0)) if value == value else values.get(name, value)
    lines = []
    for (effect, unit), values in highest.items():
        worst = sorted(values.items(), key=lambda item: -item[1])[:_MOST_RECEPTORS]
        cells = (join(Text(": ", " : "), [name, write.modest(value) or "–"]) for name, value in worst)
        heading = [styles.EFFECTS[effect], f" ({unit_label(unit)}). "]
        lines.append(write.tag("p", write.tag("em", heading), join(" · ", cells), " …" * (len(values) > len(worst))))
    return write.text(lines)
