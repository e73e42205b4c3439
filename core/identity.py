"""What names and classes a phenomenon, for the tools that draw zones and for those that read them."""

from __future__ import annotations

from .parameters import Choice, Parameter
from .text import Text

SOURCE_ID = Parameter(
    "source_id",
    Text("Source identifier", "Identifiant de la source"),
    Text("By default, the feature's position, from 1.", "Par défaut, le rang de l'entité, à partir de 1."),
    advanced=True,
)
LABEL = Parameter(
    "label",
    Text("Label", "Libellé"),
    Text("Tells apart the phenomena of one source.", "Distingue les phénomènes d'une même source."),
    advanced=True,
)
PROB_CLASS = Choice(
    "prob_class",
    Text("Probability class", "Classe de probabilité"),
    Text(
        "From A (most likely) to E. The PPRT tools need it.",
        "De A (la plus probable) à E. Les outils du PPRT en ont besoin.",
    ),
    choices={letter: Text(letter, letter) for letter in "ABCDE"},
)
KINETICS = Choice(
    "kinetics",
    Text("Kinetics", "Cinétique"),
    Text(
        "Slow if people can be sheltered before the effects reach them.",
        "Lente si les personnes peuvent être mises à l'abri avant d'être atteintes.",
    ),
    choices={"fast": Text("Fast", "Rapide"), "slow": Text("Slow", "Lente")},
    aliases={"lent": "slow"},
    default="fast",
    advanced=True,
)
