"""The fonts of our pictures, in the order in which each letter is looked for."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager

from pickett.files.atomic import atomic_path
from pickett.files.cache import cache_folder

# The first comes with matplotlib. The others, where installed, supply the letters that it lacks.
FONTS = (
    "DejaVu Sans",
    "Noto Sans CJK JP",
    "Noto Sans Devanagari",
    "Noto Sans Thai",
    "Arial Unicode MS",
    "Droid Sans Fallback",
)
# Each PDF reads the whole of a font to embed a few letters, which for DejaVu's 6000 is most of the
# work of saving a plot. So its Latin letters come first, from a copy that is cut down once.
LATIN = "Pickett Latin 1"  # a new cut needs a new number
LETTERS = [*range(0x20, 0x7F), *range(0xA0, 0x100), *map(ord, "−–—‘’“”…")]
FACES = {"": (400, "normal"), "-Bold": (700, "normal"), "-Oblique": (400, "oblique")}


@cache
def folder() -> Path:
    return cache_folder("fonts") / f"{LATIN} {matplotlib.__version__}".replace(" ", "-")


def families() -> list[str]:
    manager = font_manager.fontManager
    for face, (weight, style) in FACES.items():
        if not (path := folder() / f"DejaVuSans{face}.ttf").exists():
            cut_down(Path(matplotlib.get_data_path(), "fonts/ttf", path.name), path)
        entry = font_manager.FontEntry(
            str(path), name=LATIN, style=style, weight=weight, size="scalable"
        )
        if entry not in manager.ttflist:
            manager.ttflist.append(entry)
    installed = manager.get_font_names()
    return [LATIN, *(font for font in FONTS if font in installed)]


def cut_down(source: Path, target: Path) -> None:
    """Without ligatures too, for which a PDF would embed the font a second time."""
    from fontTools import subset

    options = subset.Options(layout_features=["kern"], legacy_kern=True, glyph_names=True)
    options.notdef_outline = True
    options.drop_tables += ["FFTM", "MATH"]
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=LETTERS)
    with subset.load_font(source, options) as font, atomic_path(target) as draft:
        cutter.subset(font)
        font.save(draft)
