"""Render layers as QGIS shows them, each in its stored style, with a legend and a scale bar.

    scripts/in-qgis scripts/render_map.py map.png 'hazard.gpkg|layername=zones' --outline site.gpkg --title Hazard

The first layer is on top. The picture has at most 256 colours, which keeps it small enough for the docs.
"""

import argparse
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsMarkerSymbol,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QRectF, QSize, Qt
from qgis.PyQt.QtGui import QColor, QFont, QPainter

LEGEND_WIDTH, LINE, MARGIN = 300, 22, 14
OUTLINES = (  # by geometry type
    lambda: QgsMarkerSymbol.createSimple({"name": "square", "color": "40,40,40", "size": "1", "outline_style": "no"}),
    lambda: QgsLineSymbol.createSimple({"color": "70,70,70", "width": "0.3"}),
    lambda: QgsFillSymbol.createSimple({"style": "no", "outline_color": "20,20,20", "outline_width": "0.3"}),
)


def opened(source):
    layer = QgsVectorLayer(str(source), Path(str(source)).stem)
    if not layer.isValid():
        raise SystemExit(f"Cannot open {source}")
    return layer


def render(path, styled, outlines=(), title="", size=(760, 700), around=None, margin=0.05):
    """Draw `outlines` in plain black over the `styled` layers. The view fits `around`, or else the styled layers."""
    for layer in outlines:
        layer.setRenderer(QgsSingleSymbolRenderer(OUTLINES[int(layer.geometryType())]()))
    settings = QgsMapSettings()
    settings.setLayers([*outlines, *styled])
    settings.setDestinationCrs(styled[0].crs())
    settings.setOutputSize(QSize(*size))
    settings.setOutputDpi(96)
    settings.setBackgroundColor(QColor("white"))
    view = QgsRectangle()
    view.setMinimal()
    for layer in [around] if around else styled:
        view.combineExtentWith(settings.layerExtentToOutputExtent(layer, layer.extent()))
    view.scale(1 + 2 * margin)
    settings.setExtent(view)
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()

    image = job.renderedImage().copy(0, 0, size[0] + LEGEND_WIDTH, size[1])
    painter = QPainter(image)
    painter.fillRect(size[0], 0, LEGEND_WIDTH, size[1], QColor("white"))
    draw_legend(painter, size[0] + MARGIN, title, styled)
    if not settings.destinationCrs().isGeographic():
        draw_scale(painter, size[0] + MARGIN, size[1] - MARGIN, settings.mapUnitsPerPixel())
    painter.end()
    image.save(str(path))
    from PIL import Image  # it comes with matplotlib

    Image.open(path).convert("RGB").quantize(256, dither=0).save(path, optimize=True)


def draw_legend(painter, x, title, layers):
    """The entries that are ticked."""
    y = MARGIN
    painter.setFont(QFont("DejaVu Sans", 11, QFont.Weight.Bold))
    painter.drawText(x, y + 14, title)
    painter.setFont(QFont("DejaVu Sans", 8))
    y += 2 * LINE * bool(title)
    for layer in layers:
        renderer = layer.renderer()
        for item in renderer.legendSymbolItems():
            if item.symbol() and renderer.legendSymbolItemChecked(item.ruleKey()):
                painter.setOpacity(layer.opacity())
                painter.drawImage(x, y, item.symbol().asImage(QSize(24, 16)))
                painter.setOpacity(1)
                box = QRectF(x + 32, y - 6, LEGEND_WIDTH - 32 - MARGIN, 28)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap, item.label())
                y += LINE
        y += LINE // 2


def draw_scale(painter, x, y, metres_per_pixel):
    lengths = (step * 10**power for power in range(7) for step in (1, 2, 5))
    length = next(length for length in lengths if length / metres_per_pixel > 80)
    painter.fillRect(x, y - 4, round(length / metres_per_pixel), 4, QColor("black"))
    painter.drawText(x, y - 10, f"{length} m")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("picture")
    parser.add_argument("layers", nargs="+", help="a file, or 'file|layername=NAME'")
    parser.add_argument("--outline", action="append", default=[], help="a layer to draw in plain black, on top")
    parser.add_argument("--title", default="")
    parser.add_argument("--around", help="a layer whose extent the map shows")
    parser.add_argument("--margin", type=float, default=0.05, help="on each side, as a share of the extent")
    parser.add_argument("--size", type=int, nargs=2, default=(760, 700), help="of the map, in pixels")
    options = parser.parse_args()
    application = QgsApplication([], True)
    application.initQgis()
    styled, outlines = ([opened(source) for source in sources] for sources in (options.layers, options.outline))
    around = options.around and opened(options.around)
    render(options.picture, styled, outlines, options.title, options.size, around, options.margin)
    del styled, outlines, around  # layers must go before QGIS does
    application.exitQgis()


if __name__ == "__main__":
    main()
