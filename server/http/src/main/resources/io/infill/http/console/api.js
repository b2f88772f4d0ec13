// Calls to the server. Addresses are relative, so that a proxy can serve us below a path.

import { recall } from './kept.js';

const given = (values) => new URLSearchParams(Object.entries(values).filter(([, value]) => value != null));

/** Sends a request, which is a POST if it has a body. A refusal is thrown with its message. */
export async function request(path, { query = {}, body, signal } = {}) {
  const response = await fetch(`console/api/${path}?${given(query)}`, {
    method: body ? 'POST' : 'GET',
    headers: { Authorization: `Bearer ${recall('token', '')}` },
    body: body instanceof Blob ? body : JSON.stringify(body),
    signal,
  }).catch(unless('The server does not answer.', signal));
  if (response.ok) return response;
  if (response.status === 401 && path !== 'sign-in') dispatchEvent(new Event('signedout'));
  const refusal = await response.json().catch(() => ({}));
  throw new Error(refusal.error ?? `The server answered with status ${response.status}.`);
}

const unless = (message, signal) => (error) => {
  throw signal?.aborted ? error : new Error(message);
};

export const json = async (path, options) => (await request(path, options)).json();

/** Hands each line of an answer to the handler of its event, as soon as it arrives. */
export async function events(path, options, handlers) {
  const lost = 'The connection was lost before the answer was complete.';
  const reader = (await request(path, options)).body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (;;) {
    const { value, done } = await reader.read().catch(unless(lost, options.signal));
    options.signal?.throwIfAborted();
    if (done) throw new Error(lost);
    const lines = value.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop();
    for (const event of lines.filter(Boolean).map((line) => JSON.parse(line))) {
      if (event.event === 'end') return;
      if (event.event === 'error') throw new Error(event.error);
      handlers[event.event]?.(event);
    }
  }
}

/** Work of which only the latest counts: starting again cancels what still runs, on the server too. */
export function latest(busyElement) {
  let controller;
  const busy = (isBusy) => busyElement?.setAttribute('aria-busy', String(isBusy));
  async function start(work, onError) {
    controller?.abort();
    const { signal } = (controller = new AbortController());
    busy(true);
    try {
      await work(signal);
    } catch (error) {
      if (!signal.aborted) onError(error);
    }
    if (!signal.aborted) busy(false);
  }
  start.cancel = () => {
    controller?.abort();
    busy(false);
  };
  return start;
}

/** Returns the address of a view. */
export function address(view, values = {}) {
  const query = given(values).toString().replace(/%3A/g, ':').replace(/%2C/g, ',');
  return `#/${view}${query && '?'}${query}`;
}
