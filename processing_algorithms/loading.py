"""Asking QGIS to open results, in their styles, once an algorithm has finished."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface


class _Styler(QgsProcessingLayerPostProcessorInterface):
    """Processing loads a layer without the style, and so the form, that its file holds."""

    def __init__(self, style: Callable[[Any], object]) -> None:
        super().__init__()
        self._style = style

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        self._style(layer)
        layer.triggerRepaint()


_stylers: list[_Styler] = []  # a post-processor stops working once Python drops its reference


def on_completion(
    context: Any, project: Any, source: str, title: str, output: str, style: Callable[[Any], object] | None
) -> None:
    """Open the layer `source` of an output under a title, and then call `style` on it."""
    details = QgsProcessingContext.LayerDetails(title, project, output)
    details.forceName = True
    if style is not None:
        _stylers.append(_Styler(style))
        details.setPostProcessor(_stylers[-1])
    context.addLayerToLoadOnCompletion(source, details)
