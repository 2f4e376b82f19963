// Lays out the states near the current one as a tree from left to right, with any other edges across it.

import { changesOf, shownValues, valuesAfter } from "./steps.js";

/** @import {Model, Neighbourhood, NearEdge, Step} from "./types.js" */

/**
 * @typedef {object} Box
 * @property {Step[]} run that ends in its state
 * @property {string[]} lines
 * @property {string} state all its values
 * @property {boolean} current
 * @property {boolean} more it has steps that are not drawn
 * @property {number} column
 * @property {number} x
 * @property {number} y of its middle
 * @property {number} width
 * @property {number} height
 *
 * @typedef {NearEdge & {lines: string[], inTree: boolean}} Arrow
 * @typedef {{boxes: Box[], arrows: Arrow[], width: number, height: number}} Layout
 */

export const fontSize = 11;
export const lineHeight = 14;
export const padding = 6;
export const margin = 24;
const characterWidth = 0.61 * fontSize;
const gap = 8;
const mostLines = 3;
const longestLine = 34;

/**
 * Cuts lines down to what a box can hold.
 * @param {string[]} lines
 */
function brief(lines) {
  const kept =
    lines.length > mostLines ? [...lines.slice(0, mostLines - 1), `and ${lines.length - mostLines + 1} more`] : lines;
  return kept.map((line) => {
    const characters = [...line];
    return characters.length > longestLine ? `${characters.slice(0, longestLine - 1).join("")}…` : line;
  });
}

/** @param {string[]} lines */
function widthOf(lines) {
  return Math.ceil(Math.max(0, ...lines.map((line) => line.length)) * characterWidth) + 2 * padding;
}

/**
 * @param {Neighbourhood} near
 * @param {Step[]} run up to the current state
 * @param {Model} model
 * @returns {Layout}
 */
export function layOut(near, run, model) {
  const first = Math.min(...near.nodes.map((node) => node.keep));
  const boxes = near.nodes.map((node, i) => {
    const own = [...run.slice(0, node.keep), ...node.steps];
    const lines = node.steps.length === 0 ? [`step ${own.length - 1}`] : brief(changesOf(own[own.length - 1]));
    return {
      run: own,
      lines,
      state: shownValues(model, valuesAfter(own))
        .map((entry) => entry.join(" = "))
        .join("\n"),
      current: i === 0,
      more: node.more,
      column: own.length - first,
      x: 0,
      y: 0,
      width: widthOf(lines),
      height: lines.length * lineHeight + padding,
    };
  });
  // The server lists first the edge by which it found a state.
  const parented = new Set();
  const arrows = near.edges.map((edge) => {
    const inTree = boxes[edge.to].column === boxes[edge.from].column + 1 && !parented.has(edge.to);
    if (inTree) {
      parented.add(edge.to);
    }
    return { ...edge, lines: brief(edge.actions), inTree };
  });
  const tree = arrows.filter((arrow) => arrow.inTree);
  const root = boxes.findIndex((box) => box.column === 0);
  return { boxes, arrows, width: placeColumns(boxes, tree), height: placeRows(boxes, tree, root, margin) + gap };
}

/**
 * Leaves room before each column for the labels of its arrows, and returns the whole width.
 * @param {Box[]} boxes
 * @param {Arrow[]} tree
 */
function placeColumns(boxes, tree) {
  let x = gap;
  for (let column = 0; boxes.some((box) => box.column === column); column++) {
    const members = boxes.filter((box) => box.column === column);
    const labels = tree.filter((arrow) => boxes[arrow.to].column === column).flatMap((arrow) => arrow.lines);
    const width = Math.max(...members.map((box) => box.width));
    x += column > 0 ? widthOf(labels) + margin : 0;
    for (const box of members) {
      box.x = x;
      box.width = width;
    }
    x += width;
  }
  return x + 2 * margin;
}

/**
 * Puts a box level with its first child and the others below, and returns where the next box can begin.
 * @param {Box[]} boxes
 * @param {Arrow[]} tree
 * @param {number} number
 * @param {number} top
 * @returns {number}
 */
function placeRows(boxes, tree, number, top) {
  const box = boxes[number];
  const children = tree.filter((arrow) => arrow.from === number);
  const height = rowHeight(boxes, tree, number);
  box.y = top + height / 2;
  let bottom = top;
  for (const [i, { to }] of children.entries()) {
    bottom = placeRows(
      boxes,
      tree,
      to,
      i === 0 ? box.y - rowHeight(boxes, tree, to) / 2 : Math.max(bottom, top + height),
    );
  }
  return Math.max(bottom, top + height + gap);
}

/**
 * Returns the height of the row with a box, the label before it and its first descendants.
 * @param {Box[]} boxes
 * @param {Arrow[]} tree
 * @param {number} number
 * @returns {number}
 */
function rowHeight(boxes, tree, number) {
  const label = tree.find((arrow) => arrow.to === number)?.lines ?? [];
  const child = tree.find((arrow) => arrow.from === number);
  const own = Math.max(boxes[number].height, (label.length + 1) * lineHeight);
  return Math.max(own, child ? rowHeight(boxes, tree, child.to) : 0);
}
