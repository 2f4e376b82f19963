// Turns a tree of evidence into a run with its second runs beside it.

import { count } from "./dom.js";
import { newBranch } from "./store.js";

/** @import {Branch} from "./store.js" */
/** @import {Step, Trace, TraceBranch} from "./types.js" */

/**
 * @param {string} title
 * @param {Trace} trace
 * @param {Step[]} lead the run to the trace's first state; empty if that is a start
 */
export function branchOf(title, trace, lead) {
  const main = runOf(title, trace, lead);
  addSecondRuns(main, main, trace, lead);
  return main;
}

/**
 * @param {string} title
 * @param {Trace} trace
 * @param {Step[]} lead
 */
function runOf(title, trace, lead) {
  const offset = offsetAfter(lead);
  const run = newBranch(title, [...lead, ...trace.steps.slice(lead.length - offset)]);
  run.notes = run.steps.map((_, i) => trace.steps[i - offset]);
  if (trace.omitted > 0) {
    run.ending = `The run goes on for ${count(trace.omitted, "more step")}. ctlk check prints them.`;
  } else if (trace.loop >= 0) {
    const by = trace.loopActions.length > 0 ? ` by ${trace.loopActions.join(", ")}` : "";
    run.ending = `Then back to step ${offset + trace.loop}${by}, and so on for ever.`;
  }
  return run;
}

/** @param {Step[]} lead */
function offsetAfter(lead) {
  return Math.max(0, lead.length - 1);
}

/**
 * @param {Branch} main
 * @param {Branch} parent the run of the trace
 * @param {Trace} trace
 * @param {Step[]} lead
 */
function addSecondRuns(main, parent, trace, lead) {
  trace.steps.forEach((step, i) => {
    const position = offsetAfter(lead) + i;
    const place = `step ${position} of ${parent === main ? "the first run" : parent.title.toLowerCase()}`;
    for (const branch of step.branches) {
      const ownLead = branch.kind === "future" ? parent.steps.slice(0, position + 1) : [];
      const run = runOf(`Run ${main.beside.length + 2}`, branch.trace, ownLead);
      run.about = describe(branch, place);
      main.beside.push(run);
      addSecondRuns(main, run, branch.trace, ownLead);
    }
  });
}

/**
 * @param {TraceBranch} branch
 * @param {string} place
 */
function describe({ kind, agents, fact }, place) {
  const who = agents.join(", ");
  switch (kind) {
    case "looks-same":
      return `${who} cannot tell its end from ${place}.`;
    case "compliant":
      return `${who} is not red at its end. That bears on ${place}.`;
    default:
      return `Why ${fact.formula} is ${fact.holds} at ${place}.`;
  }
}
