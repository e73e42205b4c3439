"""From an algorithm's parameters to the core's tables and raw values."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
import shapely
from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsFeatureRequest,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QVariant

from ..core import runner
from ..core.errors import InputError
from ..core.features import faults_of
from ..core.parameters import Choice
from ..core.tables import Table
from ..core.text import Text
from ..core.tool import Feedback, Input, Tool
from . import definitions
from .crs import QgisCrs

_CANNOT_OPEN = Text(
    "{name}: cannot open the layer '{value}'. Check its path.",
    "{name} : impossible d'ouvrir la couche « {value} ». Vérifiez son chemin.",
)
_BAD_EXPRESSION = Text("the expression fails: {reason}. Correct it.", "l'expression échoue : {reason}. Corrigez-la.")


def plain(value: Any) -> Any:
    """A value of QGIS, with None for NULL."""
    return None if isinstance(value, QVariant) and value.isNull() else value


class Reader:
    """Opens the layers when it is made, in the main thread, and reads them later."""

    def __init__(self, algorithm: Any, tool: Tool, parameters: dict[str, Any], context: Any) -> None:
        known = [definition.name() for definition in algorithm.parameterDefinitions()]
        if unknown := [name for name in parameters if name not in known]:
            raise InputError(*(runner.unknown_parameter(tool, name, known) for name in unknown))
        self.tool = tool
        self.files: list[tuple[Path, str]] = []
        self._values = {parameter.name: parameters.get(parameter.name.upper()) for parameter in tool.parameters}
        self._sources = {
            declared.name: self._open(algorithm, declared, parameters, context) for declared in tool.inputs
        }
        first = next(iter(self._sources[tool.inputs[0].name]), None)
        self._scope = algorithm.createExpressionContext(parameters, context, first)

    def read(self, context: Any, feedback: Feedback) -> tuple[dict[str, list[Table]], dict[str, Any]]:
        """The layers and the values, by the core's names. An expression becomes a column of the first layer."""
        values, expressions = {}, {}
        for parameter in self.tool.parameters:
            value = plain(self._values[parameter.name])
            if isinstance(value, str) and value.startswith("expression:"):
                value = QgsProperty.fromExpression(value.removeprefix("expression:"))
            if isinstance(value, QgsProperty):
                if value.field():
                    value = f"field:{value.field()}"
                elif value.expressionString():
                    column = f"= {value.asExpression()}"
                    expressions[column] = QgsExpression(value.asExpression())
                    value = f"field:{column}"
                else:
                    value = plain(value.staticValue())
            if not (isinstance(parameter, Choice) and value == []):
                values[parameter.name] = value
        layers = {}
        for declared in self.tool.inputs:
            computed = expressions if declared is self.tool.inputs[0] else {}
            layers[declared.name] = [
                read_table(source, context, feedback, computed, self._scope) for source in self._sources[declared.name]
            ]
        return layers, values

    def _open(self, algorithm: Any, declared: Input, parameters: dict[str, Any], context: Any) -> list[Any]:
        name = definitions.input_name(self.tool, declared)
        given = plain(parameters.get(name))
        sources = []
        for item in given if isinstance(given, list) else [] if given is None or given == "" else [given]:
            source = QgsProcessingUtils.variantToSource(item, context)
            if source is None:
                raise InputError(_CANNOT_OPEN.fill(name=name, value=item))
            sources.append(source)
            self._protect(item, context)
        return sources

    def _protect(self, item: Any, context: Any) -> None:
        if isinstance(item, QgsProcessingFeatureSourceDefinition):
            item = item.source.staticValue()
        layer = QgsProcessingUtils.mapLayerFromString(item, context) if isinstance(item, str) else item
        if isinstance(layer, QgsVectorLayer) and layer.providerType() == "ogr":
            parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
            path = Path(parts["path"])
            self.files.append(
                (path, plain(parts.get("layerName")) or _ogr_layer_name(path, plain(parts.get("layerId"))))
            )


def _ogr_layer_name(path: Path, index: int | None) -> str:
    from osgeo import ogr

    dataset = ogr.Open(str(path)) if path.suffix.lower() == ".gpkg" else None
    return dataset.GetLayer(index or 0).GetName() if dataset else ""


def read_table(source: Any, context: Any, feedback: Feedback, expressions: dict[str, Any], scope: Any) -> Table:
    """A feature source as a table, with a further column for each expression."""
    scope = QgsExpressionContext(scope)
    scope.setFields(source.fields())
    rows: list[list[Any]] = []
    shapes, problems = [], {}
    # The core repairs or refuses an invalid geometry; QGIS's own setting could drop the feature.
    skip_checks = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    for feature in source.getFeatures(QgsFeatureRequest(), skip_checks):
        if len(rows) % 500 == 0:
            feedback.check()
        row = feature.attributes()
        for expression in expressions.values():
            scope.setFeature(feature)
            row.append(expression.evaluate(scope))
            if reason := expression.parserErrorString() or expression.evalErrorString():
                problems[len(rows)] = _BAD_EXPRESSION.fill(reason=reason.strip())
        rows.append(row)
        shapes.append(_wkb(feature.geometry()))
    names = [*source.fields().names(), *expressions]
    columns = {name: np.fromiter((plain(row[i]) for row in rows), object, len(rows)) for i, name in enumerate(names)}
    table = Table(columns, name=source.sourceName())
    if source.wkbType() != QgsWkbTypes.Type.NoGeometry:
        table.geometry = shapely.from_wkb(np.array(shapes, dtype=object), on_invalid="ignore")
        table.crs = QgisCrs.of(source.sourceCrs(), context.transformContext())
    if problems:
        raise InputError(*faults_of(table, ", ".join(expressions), problems))
    return table


def _wkb(geometry: Any) -> bytes | None:
    """Straight segments in 2D: curves can crash shapely."""
    if geometry.isNull():
        return None
    kind = geometry.wkbType()
    if QgsWkbTypes.isCurvedType(kind) or QgsWkbTypes.flatType(kind) == QgsWkbTypes.Type.GeometryCollection:
        shape = geometry.constGet().segmentize()
    elif kind != QgsWkbTypes.flatType(kind):
        shape = geometry.constGet().clone()
    else:
        return geometry.asWkb().data()
    shape.dropZValue()
    shape.dropMValue()
    return shape.asWkb().data()
