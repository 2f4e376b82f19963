// The keys that work anywhere but in a text field.

import { find } from "./dom.js";
import { focusNewFormula } from "./formulas.js";
import { takeMove } from "./moves.js";
import { cancelAll } from "./question.js";
import { goTo, store, switchTo } from "./store.js";

const help = find("#keys", HTMLDialogElement);

/** @type {Map<string, () => void>} */
const commands = new Map([
  ["ArrowLeft", () => goTo(store.branch.position - 1)],
  ["ArrowRight", () => goTo(store.branch.position + 1)],
  ["Home", () => goTo(0)],
  ["End", () => goTo(store.branch.steps.length - 1)],
  ["[", () => turnBranches(-1)],
  ["]", () => turnBranches(1)],
  ["/", focusNewFormula],
  ["?", () => help.showModal()],
  ["Escape", cancelAll],
]);
for (let place = 0; place < 9; place++) {
  commands.set(String(place + 1), () => takeMove(place));
}

/** @param {number} by */
function turnBranches(by) {
  const { branches, branch } = store;
  switchTo(branches[(branches.indexOf(branch) + by + branches.length) % branches.length]);
}

export function startKeys() {
  find("#show-keys", HTMLElement).addEventListener("click", () => help.showModal());
  document.addEventListener("keydown", press);
}

/** @param {KeyboardEvent} event */
function press(event) {
  const { target, key } = event;
  if (target instanceof HTMLInputElement || target instanceof HTMLSelectElement) {
    if (key === "Escape") {
      target.blur();
    }
    return;
  }
  const command = commands.get(key);
  const modified = (event.ctrlKey || event.altKey || event.metaKey) && !event.getModifierState("AltGraph");
  if (command && !modified && !help.open && !document.querySelector("main.replaying, main[hidden]")) {
    event.preventDefault();
    command();
  }
}
