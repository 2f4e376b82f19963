// Work that waits for the server: it can be cancelled, and shows its mistakes in place.

import { Failure, messageOf } from "./api.js";
import { button, html, quiet, replace } from "./dom.js";

/** @import {Problem} from "./types.js" */

/** @type {Set<Question>} */
const waiting = new Set();

export function cancelAll() {
  for (const question of waiting) {
    question.cancel();
  }
}

/** A Question is asked again and again, and only its latest answer counts. */
export class Question {
  #controller = new AbortController();
  #place;
  #again = () => {};

  /** It was cancelled, or got no answer. */
  failed = false;

  /** @param {HTMLElement} place where to show that it waits, or why it failed */
  constructor(place) {
    this.#place = place;
  }

  /**
   * @param {(signal: AbortSignal) => Promise<void>} work
   * @param {string} [typed] the user's text, which the server's mistakes point into
   */
  async ask(work, typed = "") {
    this.drop();
    const { signal } = this.#controller;
    this.#again = () => this.ask(work, typed);
    waiting.add(this);
    this.#place.ariaBusy = "true";
    replace(
      this.#place,
      html(
        "p",
        { class: "waiting" },
        "Working… ",
        button({}, () => this.cancel(), "Cancel"),
      ),
    );
    try {
      await work(signal);
      if (!signal.aborted) {
        this.drop();
      }
    } catch (error) {
      if (!signal.aborted) {
        this.#fail(error, typed);
      }
    }
  }

  /** Stops the work, and shows nothing. */
  drop() {
    this.#controller.abort();
    this.#controller = new AbortController();
    this.failed = false;
    waiting.delete(this);
    this.#place.ariaBusy = "false";
    replace(this.#place);
  }

  cancel() {
    this.#stop(quiet("Cancelled. ", this.#retry()));
  }

  #retry() {
    return button({}, this.#again, "Try again");
  }

  /** @param {Node[]} reasons */
  #stop(...reasons) {
    this.drop();
    this.failed = true;
    replace(this.#place, ...reasons);
  }

  /**
   * @param {unknown} error
   * @param {string} typed
   */
  #fail(error, typed) {
    if (error instanceof Failure && error.problems.length > 0) {
      this.#stop(...error.problems.map((problem) => mistake(problem, typed)));
    } else {
      this.#stop(html("p", { class: "mistake", role: "alert" }, `${messageOf(error)} `, this.#retry()));
    }
  }
}

/**
 * Shows a problem under the text, with the word that it is at marked.
 * @param {Problem} problem
 * @param {string} typed
 */
function mistake(problem, typed) {
  const shown = html("p", { class: "mistake", role: "alert" }, problem.message);
  if (problem.line === 1 && typed !== "") {
    const characters = [...typed];
    const before = characters.slice(0, problem.column - 1).join("");
    const rest = typed.slice(before.length);
    const word = rest.match(/^(\w+|.)/u)?.[0] ?? " ";
    shown.prepend(html("code", {}, before, html("mark", {}, word), rest.slice(word.length)));
  }
  return shown;
}
