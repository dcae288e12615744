// Names on the map. Each takes the first place beside its point that nothing else has.

const NAME_PIXELS = 11;
const MOST_NAMES = 60; // more would hide the battle
const MOST_NAMED_GUNS = 12;
const LONGEST_NAME = 26;
const WAYS = [[1, 0], [-1, 0], [0, 1], [0, -1], [1, 1], [-1, 1], [1, -1], [-1, -1]];

/** `ahead` is a bearing. A name goes behind its unit if it can, since the enemy is in front. */
function nameOf(text, kind, ahead = 0) {
  const letters = [...text];
  const short = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : text;
  const angle = (ahead * Math.PI) / 180;
  const forward = ([x, y]) => (x * Math.sin(angle) - y * Math.cos(angle)) / Math.hypot(x, y);
  return { node: svg("text", { class: `name ${kind}` }, short), ways: WAYS.toSorted((a, b) => forward(a) - forward(b)) };
}

/** Items have a `label`, a place, and a `reach` in x and y. `metres` is the size of a pixel. */
function placeNames(items, [width, height], metres) {
  const size = NAME_PIXELS * metres;
  const taken = items.map(({ x, y, reach }) => [x, y, ...reach]);
  for (const [index, { label, x, y, reach }] of items.entries()) {
    label.node.setAttribute("font-size", size);
    label.ems ||= label.node.getComputedTextLength() / size;
    const [across, up] = [(label.ems * size) / 2 + metres, 0.6 * size];
    const spots = label.ways.map(([east, south]) => [
      x + east * (reach[0] + across + metres),
      y + south * (reach[1] + up + metres),
    ]);
    const spot = index < MOST_NAMES && spots.find(
      ([a, b]) =>
        a >= across && a <= width - across && b <= -up && b >= up - height &&
        !taken.some(([c, d, wide, tall]) => Math.abs(a - c) < across + wide && Math.abs(b - d) < up + tall),
    );
    label.node.style.visibility = spot ? "" : "hidden";
    if (spot) {
      fill(label.node, { x: spot[0], y: spot[1] });
      taken.push([...spot, across, up]);
    }
  }
}
