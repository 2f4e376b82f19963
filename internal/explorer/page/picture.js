// Writes a Layout as SVG or as DOT. The SVG has its own colours, so that it can be saved as it is.

import { svg, visible } from "./dom.js";
import { fontSize, lineHeight, margin, padding } from "./layout.js";

/** @import {Arrow, Box, Layout} from "./layout.js" */

const key = "A box says what the solid arrow into it changes.";
const currentFill = "#dcebfa";

/**
 * @param {Layout} layout
 * @param {(box: Box) => void} choose
 */
export function toSVG({ boxes, arrows, width, height }, choose) {
  const head = svg("path", { d: "M0 0L8 3L0 6z", fill: "#777" });
  const fullWidth = Math.max(width, key.length * fontSize * 0.7);
  return svg(
    "svg",
    {
      width: fullWidth,
      height,
      viewBox: `0 0 ${fullWidth} ${height}`,
      "font-family": "monospace",
      "font-size": fontSize,
    },
    svg("marker", { id: "head", markerWidth: 8, markerHeight: 6, refX: 8, refY: 3, orient: "auto" }, head),
    svg("text", { x: padding, y: fontSize, class: "key" }, key),
    ...arrows.map((arrow) => drawArrow(arrow, boxes[arrow.from], boxes[arrow.to])),
    ...boxes.map((box, i) => drawBox(box, i, choose)),
  );
}

/**
 * @param {string[]} lines
 * @param {number} x
 * @param {number} top
 * @param {string} anchor
 */
function drawLines(lines, x, top, anchor) {
  return lines.map((line, i) => svg("text", { x, y: top + i * lineHeight + fontSize, "text-anchor": anchor }, line));
}

/**
 * @param {Box} box
 * @param {number} i
 * @param {(box: Box) => void} choose
 */
function drawBox(box, i, choose) {
  const { x, y, width, height, current } = box;
  const top = y - height / 2;
  const drawn = svg(
    "g",
    { class: current ? "box current" : "box", role: "button", tabindex: 0, "data-key": `box ${i}` },
    svg("title", {}, box.state),
    svg("rect", { x, y: top, width, height, rx: 5, fill: current ? currentFill : "#fff", stroke: "#777" }),
    ...drawLines(box.lines, x + padding, top + padding / 2, "start"),
    box.more && svg("text", { x: x + width + 2, y: top + height + 2 }, svg("title", {}, "It has more steps."), "…"),
  );
  drawn.addEventListener("click", () => choose(box));
  drawn.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      choose(box);
    }
  });
  return drawn;
}

/**
 * @param {Arrow} arrow
 * @param {Box} from
 * @param {Box} to
 */
function drawArrow(arrow, from, to) {
  const dashes = !arrow.inTree && "3 3";
  const line = {
    d: course(from, to),
    fill: "none",
    stroke: "#777",
    "stroke-dasharray": dashes,
    "marker-end": "url(#head)",
  };
  // The first line of a label is above the arrow, and the others are below.
  const top = to.y - Math.ceil(arrow.lines.length / 2) * lineHeight;
  return svg(
    "g",
    { class: "arrow" },
    svg("title", {}, arrow.actions.join(", ")),
    svg("path", line),
    ...(arrow.inTree ? drawLines(arrow.lines, to.x - 2 * padding, top, "end") : []),
  );
}

/**
 * @param {Box} from
 * @param {Box} to
 */
function course(from, to) {
  const x = from.x + from.width;
  if (to.column > from.column) {
    return `M${x} ${from.y}C${x + margin / 2} ${from.y} ${x + margin / 2} ${to.y} ${x + margin} ${to.y}H${to.x}`;
  }
  if (to.column === from.column) {
    return `M${x} ${from.y - 4}C${x + margin} ${from.y - margin / 2} ${x + margin} ${to.y + margin / 2} ${x} ${to.y + 4}`;
  }
  const [start, end] = [from.y + from.height / 2 - 2, to.y + to.height / 2];
  const middle = to.x + to.width / 2;
  return `M${from.x} ${start}C${from.x - margin} ${start + margin} ${middle} ${end + margin} ${middle} ${end}`;
}

/**
 * Quotes lines so that Graphviz reads no escape or entity in them.
 * @param {string[]} lines
 */
function quote(lines) {
  const escape = (/** @type {string} */ line) => visible(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
  return `"${lines.map((line) => `${escape(line)}\\l`).join("")}"`;
}

/** @param {Layout} layout */
export function toDOT({ boxes, arrows }) {
  const node = (/** @type {Box} */ box, /** @type {number} */ i) => {
    const fill = box.current ? currentFill : "white";
    return `  n${i} [label=${quote(box.lines)}, tooltip=${quote(box.state.split("\n"))}, fillcolor="${fill}"];`;
  };
  const edge = (/** @type {Arrow} */ { from, to, actions, inTree }) =>
    `  n${from} -> n${to} [label=${quote(actions)}, style=${inTree ? "solid" : "dashed"}];`;
  return [
    "digraph {",
    `  rankdir=LR; label=${quote([key])};`,
    '  node [shape=box, style="rounded,filled"];',
    ...boxes.map(node),
    ...arrows.map(edge),
    "}\n",
  ].join("\n");
}
