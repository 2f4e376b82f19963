// Runs as lists of steps.

/** @import {Model, Step, Values} from "./types.js" */

/**
 * Returns the values at the end of some steps.
 * @param {Step[]} steps
 * @returns {Values}
 */
export function valuesAfter(steps) {
  // With no prototype, a variable can be named __proto__ or toString.
  const values = Object.create(null);
  for (const step of steps) {
    Object.assign(values, step.values);
  }
  return values;
}

/**
 * Returns the name and the value of each variable that is worth showing. Any that the values lack is undefined.
 * @param {Pick<Model, "variables" | "places">} model
 * @param {Values} values
 * @returns {[string, string][]}
 */
export function shownValues({ variables, places }, values) {
  const keys = [...variables, ...places.map((name) => `#${name}`)];
  return keys.map((key) => [key.replace(/^#/, ""), values[key]]);
}

/**
 * @param {Step} a
 * @param {Step | undefined} b
 */
export function sameStep(a, b) {
  const spell = (/** @type {Step} */ step) => JSON.stringify([step.actions, step.values]);
  return a === b || (b !== undefined && spell(a) === spell(b));
}

/**
 * Returns how many steps two runs begin with alike.
 * @param {Step[]} a
 * @param {Step[]} b
 */
export function sharedLength(a, b) {
  const parting = a.findIndex((step, i) => !sameStep(step, b[i]));
  return parting < 0 ? a.length : parting;
}

/**
 * Returns what a step changes, for people. Where no named variable does, that may be an agent's place.
 * @param {Step} step
 */
export function changesOf(step) {
  if (step.changes.length > 0) {
    return step.changes;
  }
  return [Object.keys(step.values).length > 0 ? "only places in protocols change" : "nothing changes"];
}
