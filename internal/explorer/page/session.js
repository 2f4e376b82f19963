// Keeps the page in step with the server and with its own address.

import { messageOf, nextStatus, post } from "./api.js";
import { count, find, notify, replace } from "./dom.js";
import { setFormulas } from "./formulas.js";
import { currentLink, readLink } from "./link.js";
import { announce, listen, newBranch, store } from "./store.js";

/** @import {Branch} from "./store.js" */
/** @import {Model, Status} from "./types.js" */

/** Milliseconds between requests for the status, so that quick verdicts come in batches. */
const pause = 50;
const pauseAfterFailure = 1000;

const error = find("#error", HTMLElement);
const main = find("main", HTMLElement);

export async function followServer() {
  listen(["position", "truth", "view", "agent"], updateAddress);
  window.addEventListener("hashchange", () => location.reload());
  for (let seen = 0; ;) {
    try {
      const status = await nextStatus(seen);
      await adopt(status);
      seen = status.revision;
      await sleep(pause);
    } catch (failure) {
      showError(`No answer from ctlk explore. Is it still running? (${messageOf(failure)})`);
      seen = 0;
      await sleep(pauseAfterFailure);
    }
    await whenVisible();
  }
}

/** @param {number} milliseconds */
function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** All the tabs of a browser share a few connections, so hidden ones do not wait on the server. */
async function whenVisible() {
  while (document.hidden) {
    await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
  }
}

let addressesAsked = 0;

async function updateAddress() {
  addressesAsked++;
  const own = addressesAsked;
  const link = await currentLink();
  if (own === addressesAsked) {
    history.replaceState(null, "", link);
  }
}

/** @param {string} text */
function showError(text) {
  replace(error, text);
  error.hidden = text === "";
}

/** @param {Status} status */
async function adopt({ name, progress, error: fault, model }) {
  document.title = `${name} · ctlk`;
  replace(find("#name", HTMLElement), name);
  replace(find("#progress", HTMLElement), progress && `${progress}…`);
  const remedy = model ? "The page shows the last version that loaded." : "It loads when the file is mended.";
  showError(fault && `${fault}\n\n${remedy}`);
  if (model && model.version !== store.model.version) {
    await adoptVersion(model);
  }
  store.model = model ?? store.model;
  announce("status");
}

/** @param {Model} model */
async function adoptVersion(model) {
  // The user must not make steps in one version while the others are replayed in the next.
  main.classList.add("replaying");
  const news = await (main.hidden ? begin() : replayBranches()).finally(() => main.classList.remove("replaying"));
  store.model = model;
  replace(find("#size", HTMLElement), count(model.states, "reachable state"));
  main.hidden = false;
  announce("model", "view", "run", "position");
  notify(news);
}

/** Restores the link's run, or else takes the first start. It returns any news. */
async function begin() {
  const fragment = location.hash.slice(1);
  let news = "";
  if (fragment !== "") {
    news = await restoreLink(fragment).catch(() => "The link is damaged, so this is a new run.");
  }
  await startIfEmpty(store.branch);
  return news;
}

/** @param {Branch} branch */
async function startIfEmpty(branch) {
  if (branch.steps.length === 0) {
    branch.steps = (await post("moves", { run: [] })).steps.slice(0, 1);
    branch.position = branch.steps.length - 1;
  }
}

/** @param {string} fragment */
async function restoreLink(fragment) {
  const { run, position, formulas, view, agent } = await readLink(fragment);
  const steps = await post("run", { run });
  store.branch.steps = steps;
  store.branch.position = Math.min(position, steps.length - 1);
  store.view = view;
  store.agent = agent;
  setFormulas(formulas);
  return describeLoss(run.length, steps.length);
}

/** Keeps of each branch what the new version allows, without the evidence, which may no longer hold. */
async function replayBranches() {
  const before = store.branch;
  for (const [i, old] of store.branches.entries()) {
    const branch = newBranch(old.title, await post("run", { run: old.steps }));
    branch.position = Math.min(old.position, branch.position);
    store.branches[i] = branch;
    if (old === store.branch) {
      store.branch = branch;
    }
  }
  const loss = describeLoss(before.steps.length, store.branch.steps.length);
  store.branches = store.branches.filter((branch) => branch.steps.length > 0 || branch === store.branch);
  await startIfEmpty(store.branch);
  return `The model was reloaded. ${loss}`;
}

/**
 * @param {number} had
 * @param {number} kept
 */
function describeLoss(had, kept) {
  if (kept === had) {
    return "";
  }
  if (kept === 0) {
    return "The run's start is not an initial state of this model, so this is a new run.";
  }
  return `This model does not allow step ${kept}, so the run ends before it.`;
}
