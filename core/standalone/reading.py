"""Reading a user's files, outside QGIS."""

from __future__ import annotations

import warnings
from pathlib import Path

import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError

from ..errors import InputError
from ..parsing import nearest
from ..tables import Table
from ..text import Text
from .dataframes import to_table
from .proj import ProjCrs

_LAYER_MARK = "|layername="

_NO_FILE = Text("There is no file '{path}'. Check its name.", "Le fichier « {path} » n'existe pas. Vérifiez son nom.")
_UNREADABLE = Text(
    "Cannot read '{path}': {reason} Save it again, as a GeoPackage for example.",
    "Impossible de lire « {path} » : {reason} Enregistrez-le de nouveau, par exemple en GeoPackage.",
)
_WHICH_LAYER = Text(
    "'{path}' has several layers: {names}. Name one with --layer, or as '{path}|layername=NAME'.",
    "« {path} » a plusieurs couches : {names}. Nommez-en une avec --layer, ou par « {path}|layername=NOM ».",
)
_NO_LAYER = Text(
    "'{path}' has no layer '{layer}'. Did you mean '{nearest}'?",
    "« {path} » n'a pas de couche « {layer} ». Vouliez-vous dire « {nearest} » ?",
)
_OTHER_CRS = Text(
    "'{path}' is in {own}, not in {given}. --crs is only for files that have no CRS: leave it out.",
    "« {path} » est en {own}, pas en {given}. --crs ne sert qu'aux fichiers sans SCR : retirez-le.",
)


def locate(source: str | Path, preferred: str, layer: str | None = None) -> tuple[Path, str]:
    """The file and the layer that `path` or `path|layername=NAME` means.

    Where a file has several layers and none is named, it is the one called `preferred`.
    """
    text, _, marked = str(source).partition(_LAYER_MARK)
    path, layer = Path(text), layer or marked
    if not path.exists():
        raise InputError(_NO_FILE.fill(path=path))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)  # GDAL's remarks on versions of the format
            names = [name for name, _ in pyogrio.list_layers(path) if name != "layer_styles"]
    except DataSourceError as error:
        raise InputError(_UNREADABLE.fill(path=path, reason=error)) from error
    if not layer and len(names) == 1:
        return path, names[0]
    for name in names:
        if name.lower() == (layer or preferred).lower():
            return path, name
    if layer:
        raise InputError(_NO_LAYER.fill(path=path, layer=layer, nearest=nearest(layer, names)))
    raise InputError(_WHICH_LAYER.fill(path=path, names=", ".join(names)))


def read(path: Path, layer: str, crs: str | None = None, *, strict_crs: bool = False) -> Table:
    """A layer of a file. `crs` is for one that has none; with `strict_crs` it may not contradict the file."""
    try:
        table = to_table(pyogrio.read_dataframe(path, layer=layer, force_2d=True), layer)
    except (DataSourceError, DataLayerError) as error:
        raise InputError(_UNREADABLE.fill(path=path, reason=error)) from error
    if crs is not None:
        given = ProjCrs(crs)
        if not isinstance(table.crs, ProjCrs):
            table.crs = given
        elif strict_crs and not table.crs.crs.equals(given.crs, ignore_axis_order=True):
            raise InputError(_OTHER_CRS.fill(path=path, own=table.crs.name, given=given.name))
    return table
