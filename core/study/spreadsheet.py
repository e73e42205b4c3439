"""A table as an xlsx workbook. QGIS ships no library for it, and GDAL's writer sets no widths and no header."""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Sequence
from html import escape

Cell = str | float | None

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPES = "application/vnd.openxmlformats-"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_WIDEST = 60

_HEADING, _TEXT, _NUMBER = 1, 2, 3
# Text has the format "@" and a quote prefix, so that it stays text even after the user edits the cell.
_STYLES = (
    f'<styleSheet {_MAIN}><numFmts count="1"><numFmt numFmtId="164" formatCode="0.0"/></numFmts><fonts count="2">'
    '<font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>'
    '</fills><borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="4">'
    '<xf/><xf fontId="1" applyFont="1"/><xf numFmtId="49" quotePrefix="1" applyNumberFormat="1"/>'
    '<xf numFmtId="164" applyNumberFormat="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


def workbook(title: str, headings: Sequence[str], rows: Sequence[Sequence[Cell]]) -> bytes:
    """One sheet of at most 26 columns, under a frozen header. The same table gives the same bytes."""
    parts = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
            f'<Default Extension="rels" ContentType="{_TYPES}package.relationships+xml"/>'
            + "".join(
                f'<Override PartName="/xl/{name}.xml" ContentType="{_TYPES}officedocument.spreadsheetml.{kind}+xml"/>'
                for name, kind in (("workbook", "sheet.main"), ("worksheets/sheet1", "worksheet"), ("styles", "styles"))
            )
            + "</Types>"
        ),
        "_rels/.rels": _relations(officeDocument="xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": _relations(worksheet="worksheets/sheet1.xml", styles="styles.xml"),
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>'
            f'<sheet name="{escape(title)}" sheetId="1" r:id="rId1"/></sheets></workbook>'
        ),
        "xl/styles.xml": _STYLES,
        "xl/worksheets/sheet1.xml": _sheet([headings, *rows]),
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(zipfile.ZipInfo(name), _HEAD + xml, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _relations(**targets: str) -> str:
    listed = "".join(
        f'<Relationship Id="rId{rank}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for rank, (kind, target) in enumerate(targets.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _sheet(rows: Sequence[Sequence[Cell]]) -> str:
    widths = (max(len(cell) for cell in column if isinstance(cell, str)) for column in zip(*rows, strict=True))
    columns = "".join(
        f'<col min="{rank}" max="{rank}" width="{min(width + 3, _WIDEST)}" customWidth="1"/>'
        for rank, width in enumerate(widths, 1)
    )
    lines = "".join(
        f'<row r="{line}">{"".join(_cell(line, column, cell) for column, cell in enumerate(row))}</row>'
        for line, row in enumerate(rows, 1)
    )
    return (
        f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" '
        f'state="frozen"/></sheetView></sheetViews><cols>{columns}</cols><sheetData>{lines}</sheetData></worksheet>'
    )


def _cell(line: int, column: int, value: Cell) -> str:
    place = f"{chr(ord('A') + column)}{line}"
    if value is None or value == "":
        return ""
    if not isinstance(value, str):
        return f'<c r="{place}" s="{0 if isinstance(value, int) else _NUMBER}"><v>{value!r}</v></c>'
    text = escape(_LOOKS_ESCAPED.sub("_x005F_", _NOT_XML.sub(" ", value)), quote=False)
    style = _HEADING if line == 1 else _TEXT
    return f'<c r="{place}" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
