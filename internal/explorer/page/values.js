// The panel with the current state, and what the last step changed.

import { count, find, html, quiet, replace } from "./dom.js";
import { bare, isLong, partsOf } from "./parts.js";
import { shownValues, valuesAfter } from "./steps.js";
import { listen, runSoFar, store } from "./store.js";

const mostRows = 500;

const search = find("#find", HTMLInputElement);

export function startValuesPanel() {
  search.addEventListener("input", draw);
  listen(["position"], draw);
}

function draw() {
  const run = runSoFar();
  const place = find("#values", HTMLElement);
  replace(
    find("#state-title", HTMLElement),
    "State ",
    run.length > 0 && html("small", {}, `at step ${run.length - 1}`),
  );
  if (run.length === 0) {
    replace(place, quiet("Choose a start."));
    return;
  }
  const now = shownValues(store.model, valuesAfter(run));
  const before = run.length > 1 ? shownValues(store.model, valuesAfter(run.slice(0, -1))) : now;
  const wanted = search.value.trim().toLowerCase();
  const matching = [...now.keys()].filter((i) => now[i][0].toLowerCase().includes(wanted));
  replace(
    place,
    html("table", {}, ...matching.slice(0, mostRows).map((i) => row(...now[i], before[i][1]))),
    matching.length > mostRows && quiet(`and ${count(matching.length - mostRows, "more variable")}`),
  );
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string} old
 */
function row(name, value, old) {
  const changed = value !== old;
  if (isLong(value)) {
    const title = html("div", { class: changed ? "changed quiet" : "quiet" }, name);
    return html("tr", {}, html("td", { colspan: 2 }, title, ...lines(value, old)));
  }
  return html(
    "tr",
    { class: changed && "changed" },
    html("th", { scope: "row" }, name),
    html("td", {}, value, changed && html("span", { class: "was" }, ` was ${old}`)),
  );
}

/**
 * Gives each element of a long value a line, and marks those that are new.
 * @param {string} value
 * @param {string} old
 */
function lines(value, old) {
  const oldParts = new Set(partsOf(old).map(bare));
  const parts = partsOf(value);
  const [open, close] = parts.length > 2 ? [parts.shift(), parts.pop()] : [];
  return parts.map((part, i) => {
    const attributes = { class: oldParts.has(bare(part)) ? "part" : "part changed" };
    return html("div", attributes, i === 0 && open, part, i === parts.length - 1 && close);
  });
}
