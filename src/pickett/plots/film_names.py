"""Names that follow their units through a film. Each is drawn once, and then only stamped."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.transforms import IdentityTransform

from pickett.plots.labels import Label, add_text

MOST_NAMES = 40  # more would hide the battle
SIZE, GAP = 5.5, 13  # points, and pixels
WAYS = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def stamp_of(axes: Axes, label: Label) -> np.ndarray:
    """Its pixels, the lowest row first."""
    text = add_text(axes, label, SIZE)
    width, height = np.ceil(np.add(text.get_window_extent().size, 4)).astype(int)
    text.set(transform=IdentityTransform(), position=(width / 2, height / 2))
    text.draw(renderer := RendererAgg(width, height, axes.figure.dpi))
    text.remove()
    return np.array(renderer.buffer_rgba())[::-1]


class Names:
    def __init__(self, axes: Axes, labels: dict[str, Label], bearings: dict[str, float]) -> None:
        """A name goes behind its unit if it can, since the enemy is in front."""
        self.axes = axes
        self.stamps = {name: stamp_of(axes, labels[name]) for name in list(labels)[:MOST_NAMES]}
        self.ways = {}
        for name in self.stamps:
            angle = np.radians(bearings[name])
            forward = WAYS @ (np.sin(angle), np.cos(angle)) / np.hypot(*WAYS.T)
            self.ways[name] = WAYS[forward.argsort(kind="stable")]

    def draw(self, renderer: RendererAgg, places: dict[str, tuple[float, float]]) -> None:
        """Each in the first of its places that covers no unit's centre and no other name."""
        points = self.axes.transData.transform(np.reshape(list(places.values()), (-1, 2)))
        taken, frame = np.hstack([points - 5, points + 5]), self.axes.bbox.extents
        for name, point in zip(places, points, strict=True):
            if (stamp := self.stamps.get(name)) is None:
                continue
            half = np.array(stamp.shape[1::-1]) / 2
            centres = point + self.ways[name] * (half + GAP)
            low, high = centres - half, centres + half
            covers = ((low[:, None] < taken[:, 2:]) & (high[:, None] > taken[:, :2])).all(axis=2)
            is_free = ~covers.any(axis=1) & ((low >= frame[:2]) & (high <= frame[2:])).all(axis=1)
            if is_free.any():
                way = is_free.argmax()
                taken = np.vstack([taken, [*low[way], *high[way]]])
                x, y = map(round, low[way])
                renderer.draw_image(renderer.new_gc(), x, y, stamp)
