// @ts-check
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';

const source = ['report', 'client', 'policy', 'shelf', 'channel', 'phone']
  .map((part) => readFileSync(new URL(`../../main/resources/dev/freshet/phone/worker/${part}.js`, import.meta.url), 'utf8'))
  .join('');

/** A phone at counter 3 with a page open, whose upstream's reports reach back only to counter 9. */
function afterAnAbsence(openMs) {
  const fetch = async (target) => {
    const nonce = new URL(target, 'http://site.test').searchParams.get('nonce');
    return nonce ? new Response('', { headers: { 'Freshet-Nonce': nonce, 'Freshet-Visitor': 'shared' } }) : new Response('data: \n\n');
  };
  const self = { clients: { get: async () => undefined } };
  const scope = { self, fetch, Response, AbortSignal, TextDecoderStream, atob, crypto, performance };
  const { Phone, Shelf } = runInNewContext(
    `${source}; decodeReport = () => ({ epoch: 'a', from: 9, to: 9, segments: [] }); ({ Phone, Shelf })`,
    scope,
  );
  const open = { client: 'tab', wall: Date.now() - openMs, stale: false, stamp: { eurl: '0'.repeat(16), epoch: 'a', counter: 3 } };
  const saved = { standing: { epoch: 'a', counter: 3, recent: [] }, open: [open] };
  return { phone: new Phone(new Shelf({ put: async () => {} }, saved, 10), {}), open };
}

for (const [name, openMs, stale] of [['open all the while', 3_600_000, true], ['just opened', 0, false]]) {
  test(`when listening resumes past the window, a page that was ${name} is ${stale ? '' : 'not '}called stale`, async () => {
    const { phone, open } = afterAnAbsence(openMs);
    await phone.channel.receive();
    assert.deepEqual([phone.client.counter, open.stale], [9, stale]);
  });
}
