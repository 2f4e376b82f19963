// The panel in which the user types formulas, and asks why they are true or false.

import { post } from "./api.js";
import { button, find, html, replace } from "./dom.js";
import { branchOf } from "./evidence.js";
import { Question } from "./question.js";
import { announce, listen, runSoFar, show, store, truthOf } from "./store.js";

/** @import {Formula} from "./store.js" */

const list = find("#formulas ol", HTMLElement);

/** @type {Row[]} the last is always empty */
let rows = [];

/** Formulas are sent one by one. A browser has few connections, and slow ones must leave some for the steps. */
let queue = Promise.resolve();

export function startFormulasPanel() {
  setFormulas([]);
  listen(["model", "view", "run"], () => rows.forEach((row) => row.follow()));
  listen(["position", "truth"], () => rows.forEach((row) => row.drawValue()));
}

/** @param {string[]} texts */
export function setFormulas(texts) {
  rows.forEach((row) => row.remove());
  rows = texts.map((text) => new Row(text));
  tidy();
}

export function focusNewFormula() {
  rows[rows.length - 1].input.focus();
}

/** Keeps just one empty row, at the end. */
function tidy() {
  const spare = rows.at(-1)?.formula.text === "" ? rows.pop() : undefined;
  rows.filter((row) => row.formula.text === "").forEach((row) => row.remove());
  rows = rows.filter((row) => row.formula.text !== "");
  store.formulas = rows.map((row) => row.formula);
  rows.push(spare ?? new Row(""));
}

class Row {
  input = html("input", { "aria-label": "Formula", placeholder: "formula", spellcheck: "false", autocomplete: "off" });
  #value = html("p", { class: "value" });
  #element;
  #truth;
  #why;
  /** The version of the model and the view that the truth is for. */
  #setting = "";

  /** @param {string} text */
  constructor(text) {
    /** @type {Formula} */
    this.formula = { text, steps: [], truth: [] };
    this.input.value = text;
    const remove = button({ class: "remove", "aria-label": "Remove the formula" }, () => this.#setText(""), "×");
    const form = html("form", {}, this.input, remove);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#setText(this.input.value.trim());
    });
    const [truth, why] = [html("div", { class: "answer" }), html("div", { class: "answer" })];
    this.#truth = new Question(truth);
    this.#why = new Question(why);
    this.#element = html("li", {}, form, this.#value, truth, why);
    list.append(this.#element);
  }

  remove() {
    this.#truth.drop();
    this.#why.drop();
    this.#element.remove();
  }

  /** @param {string} text */
  #setText(text) {
    this.formula.text = text;
    this.#setting = "";
    tidy();
    this.follow();
    announce("truth");
    if (text === "") {
      focusNewFormula();
    }
  }

  /** Evaluates the formula on the current branch. One that failed is left alone until something bears on that. */
  follow() {
    const { formula } = this;
    const setting = `${store.model.version} ${store.view}`;
    if (formula.text === "" || (this.#truth.failed && setting === this.#setting)) {
      return;
    }
    if (setting !== this.#setting) {
      this.#setting = setting;
      this.#why.drop();
      formula.steps = [];
    }
    this.#truth.ask((signal) => {
      const turn = queue.then(() => this.#evaluate(signal));
      queue = turn.catch(() => {});
      return turn;
    }, formula.text);
  }

  /** @param {AbortSignal} signal */
  async #evaluate(signal) {
    const { formula } = this;
    const { steps } = store.branch;
    formula.truth = await post("truth", { run: steps, formula: formula.text, view: store.view }, signal);
    formula.steps = steps;
    announce("truth");
  }

  drawValue() {
    const { position } = store.branch;
    const value = truthOf(this.formula)[position];
    const known = value !== undefined;
    replace(
      this.#value,
      known && html("span", { class: `chip ${value}` }, `${value} at step ${position}`),
      known && button({ class: "why", "data-key": "why" }, () => this.#askWhy(), "Why?"),
    );
  }

  #askWhy() {
    const { text } = this.formula;
    const { steps, position } = store.branch;
    const request = { run: runSoFar(), formula: text, view: store.view };
    this.#why.ask(async (signal) => {
      const { holds, trace } = await post("why", request, signal);
      const branch = branchOf(`Why ${holds} at step ${position}`, trace, request.run);
      branch.about = `Why ${text} is ${holds} at step ${position}.`;
      branch.position = position;
      if (trace.steps.length === 1 && branch.ending === "") {
        branch.steps = steps;
      }
      show(branch);
    }, text);
  }
}
