"""How each kind of ground is drawn. A user's own kind looks like what its name suggests."""

import re
from collections.abc import Collection
from itertools import cycle
from typing import Any, NamedTuple

from pickett.scenario.kinds import CROSSING, folded


class Look(NamedTuple):
    label: str
    colour: str
    width: float = 0.5
    dashes: Any = "solid"
    hatch: str | None = None


# In the order of drawing, and of the legend.
LOOKS = {
    "woods": Look("Woods", "#5f9160"),
    "orchard": Look("Orchard", "#8fb070", hatch="......"),
    "corn": Look("Corn", "#c2b23f", hatch="||||||"),
    "grain": Look("Grain", "#d9b65c", hatch="//////"),
    "road": Look("Road", "#c79a55", 1.8),
    "lane": Look("Lane", "#c79a55", 1.0),
    "fence_unknown": Look("Fence, type unknown", "#857c70", 0.45, (0, (1, 1.5))),
    "fence_worm": Look("Worm fence", "#857c70", 0.45, (0, (5, 1.5, 1, 1.5))),
    "fence_post_and_rail": Look("Post-and-rail fence", "#6b6257", 0.45),
    "stone_wall": Look("Stone wall", "#333333", 1.1),
    "building": Look("Building", "#333333"),
}


def any_word(words: str) -> str:
    return rf"(?<![a-z])({'|'.join(words.split())})(e?s)?(?![a-z])"


WATER = any_word("water river stream creek brook run canal pond lake sea harbou?r moat")
# The first that fits a name: a river_bridge is no water. Each has looks for more than one kind.
SUGGESTED: list[tuple[str, list[tuple[Any, ...]]]] = [
    (CROSSING.pattern, [("#8a5a22", 2.2)]),
    (
        any_word(r"\w*works? redoubt rampart parapet (en)?trench(ment)? fort ditch bank"),
        [("#5c3310", 2.0), ("#5c3310", 1.6, (0, (2, 1)), "xxxxx")],
    ),
    (any_word("fence palisade stockade abatis"), [("#4d4438", 0.9, (0, (3, 1)))]),
    (any_word("hedge hedgerow"), [("#3f6b35", 1.1, (0, (2, 1)))]),
    (any_word("marsh swamp bog fen wetland mud"), [("#5d9484", 0.9, (0, (4, 2)), "------")]),
    (any_word("town village hamlet city house farm"), [("#6e6a66", 0.9, "solid", "++++++")]),
    (any_word("forest wood thicket scrub brush"), [("#4c7a4d", 0.9, "solid", "ooo")]),
    (WATER, [("#5aa5dc", 1.4), ("#5aa5dc", 0.8, (0, (4, 1)), "......")]),
]
# None is blue or green, which would be taken for water or woods.
OTHER_LOOKS = [
    ("#8d6ba8", 0.9, (0, (4, 1, 1, 1)), "xxxxx"),
    ("#7d7d35", 0.9, (0, (1, 1)), "\\\\\\\\\\"),
    ("#a8688a", 0.9, (0, (6, 2)), "+++++"),
    ("#b07a4a", 1.0, (0, (2, 2)), "------"),
]


def kind_name(kind: str) -> str:
    return LOOKS[kind].label if kind in LOOKS else kind


def looks_of(kinds: Collection[str]) -> dict[str, Look]:
    """In the order of drawing: water lies under all, and works and bridges over all."""
    left, others = sorted(set(kinds) - LOOKS.keys()), cycle(OTHER_LOOKS)
    groups = []
    for pattern, looks in SUGGESTED:
        named = [kind for kind in left if re.search(pattern, folded(kind))]
        left = [kind for kind in left if kind not in named]
        # Kinds of water are better alike than unlike water.
        each = cycle(looks) if pattern == WATER else iter(looks)
        groups.append({kind: Look(kind, *(next(each, None) or next(others))) for kind in named})
    crossings, works, *rest = groups
    under = {kind: look for group in reversed(rest) for kind, look in group.items()}
    under |= {kind: Look(kind, *next(others)) for kind in left}
    return under | {kind: LOOKS[kind] for kind in LOOKS if kind in kinds} | works | crossings
