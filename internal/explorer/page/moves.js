// The panel with the steps that can come next, a page at a time.

import { post } from "./api.js";
import { button, commaList, count, find, html, quiet, replace } from "./dom.js";
import { Question } from "./question.js";
import { changesOf, sameStep } from "./steps.js";
import { listen, runSoFar, store, visit } from "./store.js";

/** @import {Moves, Step} from "./types.js" */

const title = find("#moves-title", HTMLElement);
const action = find("#action", HTMLSelectElement);
const where = find("#where", HTMLInputElement);
const list = find("#move-list", HTMLElement);
const question = new Question(find("#moves .answer", HTMLElement));

/** @type {Step[][]} the run that each move on the page makes */
let offered = [];
/** @type {Promise<void> | undefined} */
let loading;

export function startMovesPanel() {
  action.addEventListener("change", () => load([0]));
  find("#moves form", HTMLElement).addEventListener("submit", (event) => {
    event.preventDefault();
    load([0]);
  });
  listen(["position"], () => {
    action.value = "";
    where.value = "";
    load([0]);
  });
}

/**
 * Takes a move by its place on the page, once that has come.
 * @param {number} place
 */
export async function takeMove(place) {
  while (loading) {
    await loading;
  }
  if (place < offered.length) {
    visit(offered[place]);
  }
}

/** @param {number[]} offsets of the page to load, after those of the pages before it */
function load(offsets) {
  const run = runSoFar();
  const request = { run, action: action.value, formula: where.value.trim(), offset: offsets.at(-1) };
  offered = [];
  list.classList.add("stale");
  const asked = question.ask(
    async (signal) => draw(run, await post("moves", request, signal), offsets),
    request.formula,
  );
  loading = asked;
  asked.then(() => {
    if (loading === asked) {
      loading = undefined;
    }
  });
}

/**
 * @param {Step[]} run
 * @param {Moves} moves
 * @param {number[]} offsets
 */
function draw(run, moves, offsets) {
  const chosen = action.value;
  const filtered = chosen !== "" || where.value.trim() !== "";
  const options = moves.actions.map((name) => html("option", { value: name }, name));
  replace(action, html("option", { value: "" }, "any action"), ...options);
  action.value = chosen;
  action.hidden = options.length === 0;
  replace(title, run.length === 0 ? "Starts " : "Next ", html("small", {}, count(moves.states, "state")));

  offered = moves.steps.map((step) => [...run, step]);
  const common = run.length === 0 ? commonChanges(moves.steps) : [];
  const deadEnd = run.length === 0 ? "The model has no initial state." : "No action can change this state.";
  list.classList.remove("stale");
  replace(
    list,
    !moves.fair && quiet("No fair run goes on from here, so formulas have no value."),
    moves.steps.length === 0 && quiet(filtered ? "No step fits." : deadEnd),
    common.length > 0 && html("code", { class: "changes quiet" }, "In all of these: ", ...commaList(common)),
    html("div", { id: "choices" }, ...offered.map((longer, place) => moveButton(longer, place, common))),
    (moves.more || offsets.length > 1) && pager(moves, offsets),
  );
}

/** @param {Step[]} steps */
function commonChanges(steps) {
  if (steps.length < 2) {
    return [];
  }
  return steps[0].changes.filter((change) => steps.every((step) => step.changes.includes(change)));
}

/**
 * @param {Step[]} longer
 * @param {number} place
 * @param {string[]} common
 */
function moveButton(longer, place, common) {
  const step = longer[longer.length - 1];
  const changes = changesOf(step).filter((change) => !common.includes(change));
  return button(
    { class: "step", "data-key": `move ${place}` },
    () => visit(longer),
    html("span", { class: "number" }, place < 9 && html("kbd", {}, String(place + 1))),
    html("span", { class: "what" }, html("b", {}, step.actions.join(", ")), html("code", {}, ...commaList(changes))),
    sameStep(step, store.branch.steps[longer.length - 1]) && html("span", { class: "chip" }, "in this run"),
  );
}

/**
 * @param {Moves} moves
 * @param {number[]} offsets
 */
function pager(moves, offsets) {
  const from = offsets[offsets.length - 1];
  const to = from + moves.steps.length;
  return html(
    "p",
    { class: "pager" },
    offsets.length > 1 && button({ "data-key": "earlier" }, () => load(offsets.slice(0, -1)), "Previous"),
    html("span", { class: "quiet" }, `${from + 1} to ${to}`),
    moves.more && button({ "data-key": "later" }, () => load([...offsets, to]), "More"),
  );
}
