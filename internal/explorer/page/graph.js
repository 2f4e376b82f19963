// The panel with the states near the current one.

import { post } from "./api.js";
import { find, html, quiet, replace } from "./dom.js";
import { layOut } from "./layout.js";
import { toDOT, toSVG } from "./picture.js";
import { Question } from "./question.js";
import { listen, runSoFar, store, visit } from "./store.js";

/** @import {Layout} from "./layout.js" */

/** A wide picture shrinks to fit the panel, but stays readable. */
const leastScale = 0.75;

const picture = find("#picture", HTMLElement);
const saveSVG = find("#save-svg", HTMLButtonElement);
const saveDOT = find("#save-dot", HTMLButtonElement);
const question = new Question(find("#graph .answer", HTMLElement));

export function startGraphPanel() {
  listen(["position"], load);
}

function load() {
  const run = runSoFar();
  saveSVG.disabled = true;
  saveDOT.disabled = true;
  if (run.length === 0) {
    question.drop();
    replace(picture, quiet("Choose a start."));
    return;
  }
  picture.classList.add("stale");
  question.ask(async (signal) => draw(layOut(await post("near", { run }, signal), run, store.model)));
}

/** @param {Layout} layout */
function draw(layout) {
  const drawn = toSVG(layout, (box) => visit(box.run));
  picture.classList.remove("stale");
  const frame = html("div", {}, drawn);
  frame.style.minWidth = `${leastScale * layout.width}px`;
  replace(picture, frame);
  offer(saveSVG, "nearby.svg", "image/svg+xml", () => new XMLSerializer().serializeToString(drawn));
  offer(saveDOT, "nearby.dot", "text/vnd.graphviz", () => toDOT(layout));
}

/**
 * Has a button save a file.
 * @param {HTMLButtonElement} button
 * @param {string} name
 * @param {string} type
 * @param {() => string} content
 */
function offer(button, name, type, content) {
  button.disabled = false;
  button.onclick = () => {
    const href = URL.createObjectURL(new Blob([content()], { type }));
    html("a", { href, download: name }).click();
    URL.revokeObjectURL(href);
  };
}
