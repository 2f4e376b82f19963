// The part of the address after #: the run and the settings, as compressed JSON. It never goes to a server.

import { store } from "./store.js";

/** @import {Step} from "./types.js" */

/**
 * @typedef {object} Saved
 * @property {Pick<Step, "actions" | "values">[]} run
 * @property {number} position
 * @property {string[]} formulas
 * @property {string} view
 * @property {string} agent
 */

/** Returns the address that restores what the page shows now. */
export async function currentLink() {
  /** @type {Saved} */
  const saved = {
    run: store.branch.steps.map(({ actions, values }) => ({ actions, values })),
    position: store.branch.position,
    formulas: store.formulas.map((formula) => formula.text),
    view: store.view,
    agent: store.agent,
  };
  const packed = new Blob([JSON.stringify(saved)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `${location.origin}/#${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/**
 * Reads a link's fragment, and throws if it is damaged. The server checks the steps.
 * @param {string} fragment
 * @returns {Promise<Saved>}
 */
export async function readLink(fragment) {
  const bytes = Uint8Array.from(atob(fragment.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const { run, position, formulas, view, agent } = await new Response(unpacked).json();
  if (!Array.isArray(run) || !Number.isInteger(position) || position < -1 || !["obs", "clk", "spr"].includes(view)) {
    throw new Error("the link has no run");
  }
  return { run, position, formulas: formulas.map(String), view, agent: String(agent) };
}
