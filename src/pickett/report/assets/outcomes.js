// The outcome plot. It is drawn in pixels, and again on a resize, so that its text stays legible.

const MARKERS = {
  defender_conclusive: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  defender_thin: (r) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
  attacker: (r) => `m0 ${-1.25 * r}l${1.4 * r} ${2.5 * r}h${-2.8 * r}z`,
};

/** Round ticks that cover the values, and the pixel at which a value lies. */
function axisFor(values, firstPixel, lastPixel) {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const margin = Math.max(0.05 * (most - least), 1);
  const [low, high] = [least - margin, most + margin];
  const step = Math.max(roundStep((high - low) / 2.5), 1);
  const ticks = [];
  for (let tick = Math.ceil(Math.max(low, 0) / step) * step; tick <= high; tick += step) {
    ticks.push(tick);
  }
  const pixel = (value) => firstPixel + ((lastPixel - firstPixel) * (value - low)) / (high - low);
  return { ticks, pixel };
}

class OutcomePlot {
  node = byId("outcome-plot");
  tip = byId("case-tip");
  ring = svg("circle", { class: "ring", r: 8 });
  dots = [];
  chosen = null;

  /** `allDots` are those of every variant, which share their axes so that they can be compared. */
  constructor(study, allDots, onChoose) {
    Object.assign(this, { study, allDots });
    this.node.addEventListener("click", (event) => {
      const dot = nearest(this.dots, this.node, event);
      if (dot) onChoose(dot.number);
    });
    this.node.addEventListener("pointermove", (event) => {
      const dot = nearest(this.dots, this.node, event);
      if (dot) showTip(this.tip, this.node, dot, `Case ${dot.number}`, study.labels[dot.outcome]);
      else this.tip.hidden = true;
    });
    this.node.addEventListener("pointerleave", () => (this.tip.hidden = true));
    new ResizeObserver(() => this.width !== this.node.clientWidth && this.draw()).observe(this.node);
  }

  show(dots) {
    this.dots = dots;
    this.draw();
  }

  mark(dot) {
    this.chosen = dot;
    this.ring.style.display = dot ? "" : "none";
    if (dot) fill(this.ring, { cx: dot.x, cy: dot.y });
  }

  draw() {
    const size = (this.width = this.node.clientWidth);
    const [right, top, bottom] = [size - 14, 6, size - 44];
    const up = axisFor(this.allDots.map((dot) => dot.defenders), bottom, top);
    const left = 30 + 7.5 * whole(up.ticks.at(-1)).length;
    const across = axisFor(this.allDots.map((dot) => dot.attackers), left, right);
    const { attacker, defender } = this.study.sides;
    const sideways = `translate(13 ${(top + bottom) / 2}) rotate(-90)`;
    const axes = svg(
      "g",
      {},
      svg("text", { class: "title", x: (left + right) / 2, y: size - 6 }, `${attacker} survivors`),
      svg("text", { class: "title", transform: sideways }, `${defender} survivors`),
    );
    for (const tick of across.ticks) {
      const x = across.pixel(tick);
      axes.append(
        svg("line", { x1: x, x2: x, y1: top, y2: bottom }),
        svg("text", { x, y: bottom + 16, "text-anchor": "middle" }, whole(tick)),
      );
    }
    for (const tick of up.ticks) {
      const y = up.pixel(tick);
      axes.append(
        svg("line", { x1: left, x2: right, y1: y, y2: y }),
        svg("text", { x: left - 5, y: y + 4, "text-anchor": "end" }, whole(tick)),
      );
    }

    const radius = Math.min(Math.max(size / 5 / Math.sqrt(this.dots.length), 1.6), 5);
    const [absent, present] = [svg("g"), svg("g")];
    for (const dot of this.dots) {
      [dot.x, dot.y] = [across.pixel(dot.attackers), up.pixel(dot.defenders)];
      const mark = svg("path", {
        class: `dot outcome-${dot.outcome}${dot.replay ? "" : " absent"}${dot.isTrial ? " trial" : ""}`,
        d: `M${dot.x} ${dot.y}${MARKERS[dot.outcome](radius)}`,
        "data-case": dot.number,
      });
      (dot.replay ? present : absent).append(mark);
    }
    this.node.replaceChildren(axes, absent, present, this.ring);
    this.mark(this.chosen);
  }
}
