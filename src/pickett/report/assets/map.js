// A battle on its map and in the tables of units. The drawing is in metres, with y negated.

// For each thing that a unit or a battery can be doing: its words, and its mark for the legend.
// A mark is a path in a box from -1 to 1, and stands upright on the unit.
const FLAG = "M-.5 1V-1H1V0H-.5";
const CONDUCTS = {
  absent: { words: "yet to arrive", swatch: "block absent" },
  halted: { words: "halted to fire", mark: "M-.7-.8h.5v1.6h-.5zM.2-.8h.5v1.6h-.5z" },
  firing: { mark: "M0-1 .27-.3 1-.3.42.17.62.9 0 .48-.62.9-.42.17-1-.3-.27-.3z" },
  pursuing: { swatch: "pursuing" },
  fleeing: { swatch: "block fleeing" },
  surrendering: { words: "being taken", mark: FLAG },
  taken: { words: "all taken", mark: FLAG },
};
const GUN_FATES = {
  silent: { words: "out of ammunition", swatch: "gun silent" },
  lost: { words: "all lost", mark: "M-.7-.7.7.7M-.7.7.7-.7" },
  absent: { words: "yet to arrive", swatch: "gun absent" },
};

function legendEntry(name, { swatch, mark }, text) {
  const symbol = mark
    ? svg("svg", { class: `symbol ${name}`, viewBox: "-1.1 -1.1 2.2 2.2" }, svg("path", { class: "mark", d: mark }))
    : html("span", { class: `swatch ${swatch}` });
  return html("li", {}, symbol, text[0].toUpperCase() + text.slice(1));
}

class BattleMap {
  node = byId("map");
  tip = byId("unit-tip");
  pieces = [];
  pointed = null;

  constructor() {
    const point = (event) => {
      // Of blocks that overlap, the one with the nearest centre, so that none is out of reach.
      const hit = document.elementsFromPoint(event.clientX, event.clientY);
      const under = this.pieces.filter((piece) => hit.some((part) => piece.node.contains(part)));
      this.point(nearest(under, this.node, event, Infinity) ?? nearest(this.pieces, this.node, event));
    };
    this.node.addEventListener("pointermove", point);
    this.node.addEventListener("click", point);
    // A finger leaves as soon as it has tapped, and its tip should stay.
    this.node.addEventListener("pointerleave", (event) => {
      if (event.pointerType === "mouse") this.point(null);
    });
    new ResizeObserver(() => this.battle && this.layNames()).observe(this.node);
  }

  load(battle, ground) {
    const [width, height] = battle.extent;
    this.battle = battle;
    this.size = Math.max(width, height) / 200; // of symbols
    this.point(null);
    this.units = battle.units.map((unit) => this.unitPiece(unit));
    this.batteries = battle.batteries.map((battery) => this.batteryPiece(battery));
    this.pieces = [...this.batteries, ...this.units];
    const places = ground.names.map(({ name, at: [x, y], isArea }) => ({
      x,
      y: -y,
      reach: [0, 0],
      label: nameOf(name, isArea ? "measured" : "place"),
    }));
    this.named = [...this.units, ...places, ...(this.batteries.length <= MOST_NAMED_GUNS ? this.batteries : [])];

    const [east, north] = ground.extent;
    const place = { y: -north, width: east, height: north, preserveAspectRatio: "none" };
    this.node.setAttribute("viewBox", `0 ${-height} ${width} ${height}`);
    this.node.replaceChildren(
      svg("image", { href: ground.image, ...place }),
      ...ground.areas.map((ring) => svg("polygon", { class: "area", points: ring.map(([x, y]) => [x, -y]).join(" ") })),
      this.scaleBar(roundStep(width / 4)),
      ...this.pieces.map((piece) => piece.trail),
      ...this.pieces.map((piece) => piece.node),
      ...this.named.map((item) => item.label.node),
    );
    this.fillLegends(ground);
    byId("rolls").classList.toggle("none-taken", !battle.units.some((unit) => unit.captured.at(-1)));
    for (const role of ["attacker", "defender"]) {
      const rows = this.units.filter((piece) => piece.role === role).map((piece) => piece.row);
      byId(`roll-${role}`).tBodies[0].replaceChildren(...rows);
    }
  }

  /** With only what happens in this battle. */
  fillLegends(ground) {
    const { units, batteries, conducts, battery } = this.battle;
    const seen = new Set(units.flatMap((unit) => unit.conduct.map((index) => conducts[index])));
    const fates = new Set(batteries.flatMap((gun) => gun.state.map((index) => battery.states[index])));
    const entries = (looks, wanted, subject) =>
      Object.entries(looks)
        .filter(([name]) => wanted.has(name))
        .map(([name, look]) => legendEntry(name, look, subject + (look.words ?? name)));
    byId("conduct-legend").replaceChildren(...entries(CONDUCTS, seen, ""), ...entries(GUN_FATES, fates, "guns "));
    byId("ground-legend").replaceChildren(
      ...ground.legend.map(({ label, image }) => html("li", {}, html("img", { src: image, alt: "" }), label)),
      ...(ground.areas.length ? [html("li", {}, html("span", { class: "swatch measured" }), "A measure’s area")] : []),
    );
  }

  layNames() {
    const scale = this.node.getScreenCTM()?.a;
    if (scale) placeNames(this.named, this.battle.extent, 1 / scale);
  }

  roleOf({ side }) {
    return side === this.battle.attacker ? "attacker" : "defender";
  }

  scaleBar(metres) {
    const size = this.size;
    return svg(
      "g",
      { class: "scale", transform: `translate(${5 * size} ${-5 * size})` },
      svg("path", { d: `M0 ${-size}V0H${metres}V${-size}` }),
      svg("text", { x: size, y: -2 * size, "font-size": 5 * size }, `${whole(metres)} m`),
    );
  }

  batteryPiece(battery) {
    const [role, r] = [this.roleOf(battery), 0.9 * this.size];
    const barrel = svg("line", { y2: -2.4 * r });
    const node = svg(
      "g",
      { "data-battery": battery.name },
      barrel,
      svg("rect", { x: -r, y: -r, width: 2 * r, height: 2 * r, rx: role === "attacker" ? r : 0 }),
      svg("path", { d: `M${-r} ${-r}L${r} ${r}M${-r} ${r}L${r} ${-r}` }),
    );
    const label = nameOf(battery.name, `guns side-${role}`, battery.bearing_deg[0]);
    return { name: battery.name, battery, role, node, barrel, label, reach: [r, r], ...this.trailOf(battery) };
  }

  trailOf(force) {
    const trail = svg("polyline", { class: `trail side-${this.roleOf(force)}` });
    return { trail, path: force.x_m.map((x, moment) => `${x.toFixed(1)},${-force.y_m[moment].toFixed(1)}`) };
  }

  moveBattery(piece, moment) {
    const { battery } = piece;
    const state = this.battle.battery.states[battery.state[moment]];
    const [first, guns] = [battery.guns[0], battery.guns[moment]].map((count) => +count.toFixed(1));
    const fate = state in GUN_FATES ? `, ${GUN_FATES[state].words}` : "";
    const left = guns < first && state !== "lost" ? `, ${guns} left` : "";
    [piece.x, piece.y] = [battery.x_m[moment], -battery.y_m[moment]];
    piece.text = `${battery.side} battery of ${first} gun${first === 1 ? "" : "s"}${left}${fate}`;
    fill(piece.node, { class: `battery side-${piece.role} ${state}`, transform: `translate(${piece.x} ${piece.y})` });
    fill(piece.barrel, { transform: `rotate(${battery.bearing_deg[moment]})` });
    fill(piece.trail, { points: piece.path.slice(0, moment + 1).join(" ") });
  }

  unitPiece(unit) {
    const role = this.roleOf(unit);
    const parts = {
      tick: svg("line", { class: "tick" }),
      outline: svg("rect", { class: "outline" }),
      men: svg("rect", { class: "men" }),
      arrow: svg("path", { class: "arrow" }),
      mark: svg("path", { class: "mark" }),
    };
    const row = html(
      "tr",
      {},
      html("th", { scope: "row" }, unit.name),
      html("td", {}, whole(unit.strength[0])),
      html("td"),
      html("td", { class: "captured" }),
      html("td", { class: "text" }),
    );
    const node = svg("g", { "data-unit": unit.name }, ...Object.values(parts));
    const label = nameOf(unit.name, `side-${role}`, unit.bearing_deg[0]);
    const piece = { name: unit.name, unit, role, node, parts, row, label, ...this.trailOf(unit) };
    row.addEventListener("pointerenter", () => this.point(piece));
    row.addEventListener("pointerleave", () => this.point(null));
    return piece;
  }

  show(moment) {
    for (const piece of this.units) this.moveUnit(piece, moment);
    for (const piece of this.batteries) this.moveBattery(piece, Math.min(moment, this.battle.battery.moments - 1));
    for (const role of ["attacker", "defender"]) {
      const total = (at) => whole(this.battle.totals[role][at]);
      const cells = byId(`roll-${role}`).tFoot.rows[0].cells;
      [cells[1].textContent, cells[2].textContent] = [total(0), total(moment)];
      const own = this.units.filter((piece) => piece.role === role);
      cells[3].textContent = whole(own.reduce((sum, piece) => sum + piece.unit.captured[moment], 0));
    }
    this.layNames();
    this.point(this.pointed);
  }

  moveUnit(piece, moment) {
    const { unit, role, parts } = piece;
    const [first, men] = [unit.strength[0], unit.strength[moment]];
    const state = this.battle.conducts[unit.conduct[moment]];
    const { words = state, mark = "" } = CONDUCTS[state] ?? {};
    const [bearing, captured] = [unit.bearing_deg[moment], unit.captured[moment]];
    const front = Math.max(unit.front_m[moment], this.size);
    const depth = Math.max(unit.depth_m[moment], this.size / 2);
    const block = (half) => ({
      x: -half,
      y: -depth,
      width: 2 * half,
      height: 2 * depth,
      rx: role === "attacker" ? Math.min(depth, front) : 0,
    });
    [piece.x, piece.y] = [unit.x_m[moment], -unit.y_m[moment]];
    piece.text = `${whole(men)} of ${whole(first)} men, ${words}${captured ? `; ${whole(captured)} taken` : ""}`;
    const [sin, cos] = [Math.sin, Math.cos].map((part) => Math.abs(part((bearing * Math.PI) / 180)));
    piece.reach = [front * cos + depth * sin, front * sin + depth * cos];

    fill(piece.node, {
      class: `unit side-${role} ${state}`,
      transform: `translate(${piece.x} ${piece.y}) rotate(${bearing})`,
    });
    const arrow = 2 * this.size;
    fill(parts.outline, block(front));
    fill(parts.men, block((front * men) / Math.max(first, 1)));
    fill(parts.tick, { y1: -depth, y2: -depth - 0.7 * arrow });
    fill(parts.arrow, { d: `M${-arrow} ${-depth}l${arrow} ${-1.6 * arrow}l${arrow} ${1.6 * arrow}z` });
    fill(parts.mark, { d: mark, transform: `rotate(${-bearing}) scale(${1.8 * this.size})` });
    fill(piece.trail, { points: piece.path.slice(0, moment + 1).join(" ") });

    piece.row.className = state;
    piece.row.cells[2].textContent = whole(men);
    piece.row.cells[3].textContent = whole(captured);
    piece.row.cells[4].textContent = words;
  }

  point(piece) {
    for (const node of [this.pointed?.node, this.pointed?.row]) node?.classList.remove("pointed");
    for (const node of [piece?.node, piece?.row]) node?.classList.add("pointed");
    this.pointed = piece;
    if (piece) showTip(this.tip, this.node, piece, piece.name, piece.text);
    else this.tip.hidden = true;
  }
}
