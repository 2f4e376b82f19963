// Requests to the server.

/** @import {Answers, Problem, Request, Status} from "./types.js" */

/** The server's reason for giving no answer. */
export class Failure extends Error {
  /** @param {{message: string, problems?: Problem[]}} body */
  constructor(body) {
    super(body.message);
    this.problems = body.problems ?? [];
  }
}

/**
 * @template {keyof Answers} Endpoint
 * @param {Endpoint} endpoint
 * @param {Request} request
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Endpoint]>}
 */
export async function post(endpoint, request, signal) {
  const run = request.run?.map(({ actions, values }) => ({ actions, values }));
  const response = await fetch(`api/${endpoint}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ ...request, run }),
    signal,
  });
  const body = await response.json();
  signal?.throwIfAborted();
  if (!response.ok) {
    throw new Failure(body);
  }
  return body;
}

/**
 * Waits a while for a status with another revision.
 * @param {number} seen
 * @returns {Promise<Status>}
 */
export async function nextStatus(seen) {
  const response = await fetch(`api/status?seen=${seen}`);
  return response.json();
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}
