// What the page shows, and the ways to change it. Panels listen here, and do not call each other.

import { sharedLength } from "./steps.js";

/** @import {Model, Notes, Step} from "./types.js" */

/**
 * @typedef {object} Branch a run, with any evidence that is shown on it
 * @property {string} title
 * @property {Step[]} steps
 * @property {number} position the current step, or -1 before a start is chosen
 * @property {string} about why it is shown
 * @property {(Notes | undefined)[]} notes at each step
 * @property {string} ending what follows the last step
 * @property {Branch[]} beside the runs to compare it with
 *
 * @typedef {object} Formula
 * @property {string} text
 * @property {Step[]} steps the run that it was last evaluated on
 * @property {boolean[]} truth at each of those steps, as far as a fair run goes on from there
 *
 * @typedef {"status" | "model" | "run" | "position" | "view" | "agent" | "truth"} Topic
 */

/**
 * @param {string} title
 * @param {Step[]} steps
 * @returns {Branch}
 */
export function newBranch(title, steps) {
  return { title, steps, position: steps.length - 1, about: "", notes: [], ending: "", beside: [] };
}

const first = newBranch("Branch 1", []);

export const store = {
  /** @type {Model} */
  model: { version: 0, states: "0", variables: [], places: [], agents: [], views: false, warnings: [], specs: [] },
  branches: [first],
  branch: first,
  view: "obs",
  agent: "",
  /** @type {Formula[]} */
  formulas: [],
};

/** @type {{topics: Topic[], listener: () => unknown}[]} */
const listeners = [];

/**
 * @param {Topic[]} topics
 * @param {() => unknown} listener
 */
export function listen(topics, listener) {
  listeners.push({ topics, listener });
}

/** @param {...Topic} changed */
export function announce(...changed) {
  for (const { topics, listener } of listeners) {
    if (topics.some((topic) => changed.includes(topic))) {
      listener();
    }
  }
}

/** Returns the steps up to the current one. */
export function runSoFar() {
  return store.branch.steps.slice(0, store.branch.position + 1);
}

/** @param {number} position */
export function goTo(position) {
  const { branch } = store;
  if (position >= -1 && position < branch.steps.length && position !== branch.position) {
    branch.position = position;
    announce("position");
  }
}

/** @param {Branch} branch */
export function switchTo(branch) {
  store.branch = branch;
  announce("run", "position");
}

/**
 * Adds a branch and goes to it. It takes the place of one with the same title and steps.
 * @param {Branch} branch
 */
export function show(branch) {
  const { branches } = store;
  const twin = branches.findIndex((other) => other.title === branch.title && sameSteps(other.steps, branch.steps));
  branches[twin < 0 ? branches.length : twin] = branch;
  switchTo(branch);
}

/**
 * @param {Step[]} a
 * @param {Step[]} b
 */
function sameSteps(a, b) {
  return a.length === b.length && sharedLength(a, b) === a.length;
}

/** @param {Branch} branch */
export function close(branch) {
  store.branches = store.branches.filter((other) => other !== branch);
  switchTo(branch === store.branch ? store.branches[store.branches.length - 1] : store.branch);
}

let branchesMade = 1;

/**
 * Goes to the end of a run. No step is ever lost: a run that parts from the current branch gets its own.
 * @param {Step[]} steps
 */
export function visit(steps) {
  const { branch } = store;
  const holder = [branch, ...store.branches].find((other) => sharedLength(steps, other.steps) === steps.length);
  const isBareStart = branch.steps.length === 1 && branch.notes.length === 0 && branch.beside.length === 0;
  const continues = branch.ending === "" && sharedLength(branch.steps, steps) === branch.steps.length;
  if (holder === branch) {
    goTo(steps.length - 1);
  } else if (continues || isBareStart) {
    branch.steps = steps;
    branch.position = steps.length - 1;
    switchTo(branch);
  } else if (holder) {
    holder.position = steps.length - 1;
    switchTo(holder);
  } else {
    branchesMade++;
    show(newBranch(`Branch ${branchesMade}`, steps));
  }
}

/**
 * Returns a formula's value at each step of the current branch that it has been evaluated at.
 * It is undefined where no fair run goes on.
 * @param {Formula} formula
 * @returns {(boolean | undefined)[]}
 */
export function truthOf(formula) {
  return Array.from({ length: sharedLength(formula.steps, store.branch.steps) }, (_, i) => formula.truth.at(i));
}
