// @ts-check

/** An answer other than 200. Any other error means that Freshet did not answer. */
export class Refusal extends Error {}

const PATIENCE_MS = 100_000;

/**
 * @param {string} call
 * @param {Record<string, string | number>} [parameters]
 * @param {RequestInit} [init]
 */
async function ask(call, parameters = {}, init = {}) {
  // Relative, since the root differs under Actuator; and fetch refuses a base that holds a password.
  const url = new URL(`api/${call}`, location.origin + location.pathname);
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, String(value));
  const response = await fetch(url, { ...init, signal: AbortSignal.timeout(PATIENCE_MS) });
  if (response.ok) return response.json();
  const body = await response.json().catch(() => ({}));
  throw new Refusal(body.error ?? `The server answered with status ${response.status}.`);
}

/** @param {string} call @param {Record<string, string | number>} [parameters] */
export const get = (call, parameters) => ask(call, parameters);

/** @param {string} call @param {object} body */
export const post = (call, body) =>
  ask(call, {}, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });

/** @param {unknown} error */
export const sentence = (error) =>
  error instanceof Refusal ? error.message : 'Freshet does not answer. What is shown may be out of date.';
