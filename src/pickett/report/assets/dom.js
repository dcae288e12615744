// Small tools that the other scripts share. Names go in only as text nodes, never as markup.

const byId = (id) => document.getElementById(id);
const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 }).format;

function fill(node, attributes = {}, ...children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const html = (tag, ...rest) => fill(document.createElement(tag), ...rest);
const svg = (tag, ...rest) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), ...rest);

/** The largest of 1, 2, 5, 10, 20 … that is at most `limit`. */
function roundStep(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * [5, 2, 1].find((factor) => factor === 1 || factor * power <= limit);
}

/** The item, with its `x` and `y` in the drawing's units, that is within reach of the pointer. */
function nearest(items, drawing, event, pixels = 22) {
  const toScreen = drawing.getScreenCTM();
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(toScreen.inverse());
  let reach = pixels / toScreen.a;
  let found = null;
  for (const item of items) {
    const distance = Math.hypot(item.x - at.x, item.y - at.y);
    if (distance <= reach) [found, reach] = [item, distance];
  }
  return found;
}

/** Put a tip above an item of a drawing, or below it where there is no room. */
function showTip(tip, drawing, item, title, text) {
  tip.replaceChildren(html("strong", {}, title), text);
  tip.hidden = false;
  const frame = tip.parentElement.getBoundingClientRect();
  const at = new DOMPoint(item.x, item.y).matrixTransform(drawing.getScreenCTM());
  const left = Math.min(at.x - frame.left - tip.offsetWidth / 2, frame.width - tip.offsetWidth);
  const above = at.y - frame.top - tip.offsetHeight - 20;
  tip.style.left = `${Math.max(left, 0)}px`;
  tip.style.top = `${above >= 0 ? above : at.y - frame.top + 20}px`;
}
