// The panel with what an agent observes, and what else it thinks possible.

import { post } from "./api.js";
import { button, commaList, count, find, html, quiet, replace } from "./dom.js";
import { isLong } from "./parts.js";
import { Question } from "./question.js";
import { shownValues, valuesAfter } from "./steps.js";
import { announce, listen, newBranch, runSoFar, show, store } from "./store.js";

/** @import {Belief, Possibility, Step, Values} from "./types.js" */

const agents = find("#agent", HTMLSelectElement);
const expression = find("#agent-view", HTMLInputElement);
const place = find("#possible", HTMLElement);
const question = new Question(find("#belief .answer", HTMLElement));

export function startBeliefPanel() {
  agents.addEventListener("change", () => setAgent(agents.value));
  find("#belief form", HTMLElement).addEventListener("submit", (event) => {
    event.preventDefault();
    setAgent(expression.value.trim());
  });
  listen(["model"], offerAgents);
  listen(["position", "view", "agent"], load);
}

/** @param {string} agent */
function setAgent(agent) {
  store.agent = agent;
  announce("agent");
}

function offerAgents() {
  const { model } = store;
  if (!model.views && !model.agents.includes(store.agent)) {
    store.agent = model.agents[0] ?? "";
  }
  replace(agents, ...model.agents.map((name) => html("option", { value: name }, name)));
  agents.value = store.agent;
  agents.hidden = model.views || model.agents.length === 0;
  expression.value = store.agent;
  expression.hidden = !model.views;
}

function load() {
  const request = { run: runSoFar(), agent: store.agent, view: store.view };
  if (request.run.length === 0 || request.agent === "") {
    question.drop();
    replace(place, quiet(whyEmpty()));
    return;
  }
  place.classList.add("stale");
  question.ask(async (signal) => draw(request, await post("belief", request, signal)), request.agent);
}

function whyEmpty() {
  place.classList.remove("stale");
  if (store.agent !== "") {
    return "Choose a start.";
  }
  return store.model.views ? "Type the expression that an agent sees, and press Enter." : "The model has no agents.";
}

/** @typedef {{run: Step[], agent: string, view: string}} Asked */

/**
 * @param {Asked} asked
 * @param {Belief} belief
 */
function draw(asked, belief) {
  const here = valuesAfter(asked.run);
  const doubts = belief.variables.filter(({ values }) => values.length > 1);
  const others = BigInt(belief.states) - 1n;
  const observed = belief.observed.map(({ variable, values }) => row(variable, values[0]));
  place.classList.remove("stale");
  replace(
    place,
    html("h3", {}, "It sees"),
    observed.length > 0 ? html("table", { id: "observed" }, ...observed) : quiet("Nothing."),
    doubts.length > 0 && html("h3", {}, "It does not know"),
    html("table", { id: "doubts" }, ...doubts.map((doubt) => doubtRow(asked, doubt, here[doubt.variable]))),
    html(
      "h3",
      { id: "others-title" },
      `It thinks ${others > 0n ? count(others, "other state") : "no other state"} possible`,
    ),
    others > belief.others.length && quiet("These are the most like this one."),
    html("div", { id: "others" }, ...belief.others.map((other, i) => otherButton(asked, other, i))),
  );
}

/**
 * @param {string} name
 * @param {...(Node | string | false)} values
 */
function row(name, ...values) {
  return html("tr", {}, html("th", { scope: "row" }, name), html("td", {}, ...values));
}

/**
 * @param {Asked} asked
 * @param {Possibility} doubt
 * @param {string} actual
 */
function doubtRow(asked, { variable, values, changes, more }, actual) {
  const brief = values.some(isLong);
  const alternatives = values.map((value, i) => {
    const attributes = { "data-key": `${variable} ${value}`, title: "Go to such a state" };
    const text = brief ? changes[i]?.join(", ") : value;
    return value !== actual && button(attributes, () => jump(asked, { [variable]: value }), text);
  });
  return row(variable, brief ? "as it is, or with " : `${actual} or `, ...alternatives, more && " …");
}

/**
 * @param {Asked} asked
 * @param {Step} other
 * @param {number} i
 */
function otherButton(asked, other, i) {
  const places = shownValues({ variables: [], places: store.model.places }, other.values).filter(([, value]) => value);
  const differences = [...other.changes, ...places.map((entry) => entry.join(" = "))];
  return button(
    { class: "step", "data-key": `other ${i}` },
    () => jump(asked, valuesAfter([...asked.run, other])),
    html("code", { class: "what" }, ...commaList(differences)),
    html("span", { class: "chip" }, "go"),
  );
}

/**
 * Goes to a state with some values that the agent thinks possible, and keeps the run that led here beside it.
 * @param {Asked} asked
 * @param {Values} values
 */
function jump(asked, values) {
  const origin = newBranch(store.branch.title, asked.run);
  question.ask(async (signal) => {
    const branch = newBranch(`Possible for ${asked.agent}`, await post("lookalike", { ...asked, values }, signal));
    branch.about = `${asked.agent} cannot tell the ends of these runs apart.`;
    branch.beside = [origin];
    show(branch);
  });
}
