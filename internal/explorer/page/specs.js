// The panel with the model's specs, their verdicts and its warnings.

import { post } from "./api.js";
import { button, count, find, html, notify, quiet, replace } from "./dom.js";
import { branchOf } from "./evidence.js";
import { Question } from "./question.js";
import { announce, listen, show, store } from "./store.js";

/** @import {Spec} from "./types.js" */

const specsInAPage = 200;

const question = new Question(find("#specs .answer", HTMLElement));
let shown = specsInAPage;
let drawn = "";

export function startSpecsPanel() {
  listen(["status"], draw);
  listen(["model"], () => question.drop());
}

function draw() {
  const { specs, warnings } = store.model;
  // A button that is replaced under the pointer loses its click.
  const content = JSON.stringify([shown, specs.slice(0, shown), specs.length, warnings]);
  if (content === drawn) {
    return;
  }
  drawn = content;
  const showMore = () => {
    shown += specsInAPage;
    draw();
  };
  replace(
    find("#spec-list", HTMLElement),
    specs.length === 0 && html("li", {}, quiet("The model has none.")),
    ...specs.slice(0, shown).map(item),
    specs.length > shown && html("li", {}, button({}, showMore, count(specs.length - shown, "more spec"))),
  );
  replace(find("#warnings", HTMLElement), ...warnings.map((warning) => html("li", {}, warning)));
}

/** @param {Spec} spec */
function item(spec) {
  const { name, verdict } = spec;
  const kind = verdict === "fails" ? "Counterexample" : "Witness";
  return html(
    "li",
    {},
    html(
      "div",
      { class: "bar" },
      html("span", { class: `chip ${verdict}` }, verdict || "checking"),
      html("b", {}, name),
      spec.evidence && button({ "data-key": `spec ${name}` }, () => loadEvidence(spec, kind), kind),
    ),
    html("code", {}, spec.formula),
    spec.view !== "obs" && quiet(spec.view === "clk" ? "Agents know the time." : "Agents have perfect recall."),
    spec.expectFails && quiet("It is expected to fail."),
    ...spec.notes.map((note) => quiet(note)),
  );
}

/**
 * @param {Spec} spec
 * @param {string} kind
 */
function loadEvidence(spec, kind) {
  question.ask(async (signal) => {
    const trace = await post("evidence", { spec: spec.name }, signal);
    if (trace === null) {
      notify(`Spec ${spec.name} ${spec.verdict}, and no single run shows that.`);
      return;
    }
    store.view = spec.view;
    show(branchOf(`${kind}: ${spec.name}`, trace, []));
    announce("view");
  });
}
