// The panel with the run, its second runs and the other branches.

import { button, commaList, count, find, html, quiet, replace } from "./dom.js";
import { changesOf, sharedLength } from "./steps.js";
import { close, goTo, listen, show, store, switchTo, truthOf } from "./store.js";

/** @import {Branch} from "./store.js" */
/** @import {Notes, Step, Strategy} from "./types.js" */

/** A long run is shown only this many steps to each side of its current one. */
const reach = 50;

const runs = find("#runs", HTMLElement);
const branches = find("#branches", HTMLElement);
const back = find("#back", HTMLButtonElement);
const forward = find("#forward", HTMLButtonElement);

export function startRunPanel() {
  find("#starts", HTMLElement).addEventListener("click", () => goTo(-1));
  back.addEventListener("click", () => goTo(store.branch.position - 1));
  forward.addEventListener("click", () => goTo(store.branch.position + 1));
  listen(["position", "truth"], draw);
}

function draw() {
  const { branch } = store;
  back.ariaDisabled = String(branch.position < 0);
  forward.ariaDisabled = String(branch.position === branch.steps.length - 1);
  replace(branches, ...(store.branches.length > 1 ? store.branches.map(tab) : []));
  replace(runs, mainColumn(branch), ...branch.beside.map(secondColumn));
  runs.style.setProperty("--rows", String(Math.max(...[...runs.children].map((column) => column.children.length))));
  revealCurrent();
}

/** Scrolls the run, but not the page. */
function revealCurrent() {
  const current = runs.querySelector(".current")?.getBoundingClientRect();
  const frame = runs.getBoundingClientRect();
  const top = frame.top + (runs.querySelector(".head")?.clientHeight ?? 0);
  if (current) {
    runs.scrollTop += Math.min(current.top - top, Math.max(0, current.bottom - frame.bottom));
  }
}

/**
 * @param {Branch} branch
 * @param {number} i
 */
function tab(branch, i) {
  const current = branch === store.branch;
  return html(
    "span",
    { class: "tab" },
    button({ "data-key": `tab ${i}`, "aria-pressed": String(current) }, () => switchTo(branch), branch.title),
    button({ "data-key": `close ${i}`, "aria-label": `Close ${branch.title}` }, () => close(branch), "×"),
  );
}

/** @param {Branch} branch */
function mainColumn(branch) {
  const truths = store.formulas.map(truthOf);
  const row = (/** @type {Step} */ step, /** @type {number} */ i) =>
    button(
      { class: i === branch.position ? "step current" : "step", "data-key": `step ${i}` },
      () => goTo(i),
      ...stepParts(step, i, branch.notes[i]),
      html("span", { class: "truths" }, ...truths.map((truth, n) => i < truth.length && truthChip(n, truth[i]))),
    );
  const head = html("div", { class: "head" }, branch.beside.length > 0 && html("h3", {}, branch.title), branch.about);
  return html("div", { class: "run" }, head, ...rows(branch, row));
}

/**
 * @param {Branch} second
 * @param {number} number
 */
function secondColumn(second, number) {
  const main = store.branch;
  const shared = sharedLength(second.steps, main.steps);
  const row = (/** @type {Step} */ step, /** @type {number} */ i) =>
    html("div", { class: i < shared ? "step shared" : "step" }, ...stepParts(step, i, second.notes[i]));
  const open = () => show({ ...second, beside: [main, ...main.beside.filter((other) => other !== second)] });
  const title = html("h3", {}, `${second.title} `, button({ "data-key": `open ${number}` }, open, "Step through it"));
  const cells = rows(second, row).filter((cell) => cell !== false);
  // A shorter run's end is what to compare with the current step, so it stays beside that.
  const lag = second.ending === "" ? Math.min(main.position, reach + 1) - cells.length + 1 : 0;
  cells.splice(-1, 0, ...Array.from({ length: lag }, () => html("div", {})));
  return html("div", { class: "run second" }, html("div", { class: "head" }, title, second.about), ...cells);
}

/**
 * @param {Branch} branch
 * @param {(step: Step, i: number) => HTMLElement} row
 */
function rows({ steps, position, ending }, row) {
  const from = Math.max(0, position - reach);
  const to = Math.min(steps.length, position + reach + 1);
  return [
    from > 0 && quiet(count(from, "earlier step")),
    ...steps.slice(from, to).map((step, i) => row(step, from + i)),
    to < steps.length && quiet(count(steps.length - to, "later step")),
    ending !== "" && html("p", { class: "ending" }, ending),
  ];
}

/**
 * @param {Step} step
 * @param {number} i
 * @param {Notes} [notes]
 */
function stepParts(step, i, { facts, strategies } = { facts: [], strategies: [] }) {
  return [
    html("span", { class: "number" }, String(i)),
    html(
      "span",
      { class: "what" },
      html("b", {}, i === 0 ? "start" : step.actions.join(", ")),
      html("code", { class: "changes" }, ...commaList(changesOf(step))),
      ...facts.map(({ holds, formula }) => html("code", { class: `fact ${holds}` }, `${holds}: ${formula}`)),
      ...strategies.map(strategyPart),
    ),
  ];
}

/** @param {Strategy} strategy */
function strategyPart({ formula, informed, rules }) {
  const caveat = informed ? ", but uses more than the agents see" : "";
  const head = rules.length > 0 ? `This strategy wins ${formula}${caveat}:` : `${formula} needs no choice.`;
  const lines = rules.map(
    ({ agent, when, action }) => `${agent}: ${action} ${when ? `if ${when}` : "whenever it has a choice"}`,
  );
  return html("span", { class: "strategy" }, head, ...lines.map((line) => html("code", {}, line)));
}

/**
 * @param {number} number
 * @param {boolean | undefined} value
 */
function truthChip(number, value) {
  const attributes = { class: `chip ${value ?? "undecided"}`, title: store.formulas[number].text };
  return html("span", attributes, `f${number + 1} ${value ?? "unfair"}`);
}
