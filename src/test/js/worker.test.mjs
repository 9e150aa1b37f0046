// @ts-check
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';

/** @param {string} path */
const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const source = ['report', 'client', 'policy'].map((part) => read(`../../main/resources/dev/freshet/phone/worker/${part}.js`));
const browser = { languages: ['en'], userAgent: 'phone' };
const { decodeReport, invalidates, ReportClient, ageOf, variantOf, sourceOf, isKeepable, isPlainRead, worthPrefetching } =
  runInNewContext(
    `${source.join('')};({ decodeReport, invalidates, ReportClient, ageOf, variantOf, sourceOf, isKeepable, isPlainRead, worthPrefetching })`,
    { navigator: browser },
  );
const vectors = JSON.parse(read('../resources/dev/freshet/report/vectors.json'));

for (const vector of vectors.good) {
  test(`decodes ${vector.name}`, () => {
    const bytes = Buffer.from(vector.compact, 'hex');
    const report = decodeReport(bytes);
    assert.deepEqual([report.epoch, report.from, report.to], [vector.epoch, vector.from, vector.segments.at(-1)?.to ?? vector.from]);
    for (const [eurl, counter, stale] of vector.probes) {
      assert.equal(report.segments.some((segment) => invalidates(segment, eurl, counter)), stale, `${eurl} at ${counter}`);
    }
    for (let at = 0; at < bytes.length; at++) {
      assert.throws(() => decodeReport(bytes.subarray(0, at)), /Bad report/);
      assert.throws(() => decodeReport(bytes.map((byte, i) => (i === at ? byte ^ 4 : byte))), /Bad report/);
    }
  });
}

for (const { name, bytes } of vectors.bad) {
  test(`refuses ${name}`, () => assert.throws(() => decodeReport(Buffer.from(bytes, 'hex')), /Bad report/));
}

const PAGE = { eurl: '76cbfd1a4beabd94', epoch: 'a', counter: 3 };
const OTHER = { ...PAGE, eurl: '0'.repeat(16) };
const quiet = (counter, epoch = 'a') => ({ epoch, from: counter, to: counter, segments: [] });
const naming = (from, to) => ({ epoch: 'a', from, to, segments: [{ from, to, dropBefore: 0, keyBits: 20, gone: { 0x76cbf: to } }] });

/** A client that trusts one copy, and stands at counter 3. */
function phone() {
  const clock = { steady: 0, wall: 1e12 };
  const held = new Set();
  const client = new ReportClient(
    () => ({ ...clock }),
    (isStale) => held.forEach((page) => isStale(page) && held.delete(page)),
  );
  client.polled(client.ask(), quiet(3), 0);
  held.add(PAGE);
  const pass = (steady, wall = steady) => Object.assign(clock, { steady: clock.steady + steady, wall: clock.wall + wall });
  return { client, held, pass };
}

for (const [name, steady, wall, trusted] of [
  ['just under five seconds', 4999, 4999, true],
  ['five seconds', 5000, 5000, false],
  ['a sleep that stops the steady clock', 10, 3_600_000, false],
  ['a wall clock that stands still', 5000, 0, false],
  ['a wall clock that is set back', 10, -60_000, false],
]) {
  test(`trust after ${name} is ${trusted}`, () => {
    const { client, pass } = phone();
    pass(steady, wall);
    assert.equal(client.trusted(), trusted);
  });
}

test('trust counts from the asking, less the age, and no push renews it', () => {
  const { client, pass } = phone();
  const poll = client.ask();
  pass(2000);
  client.polled(poll, quiet(3), 2000);
  pass(999);
  assert.ok(client.trusted());
  pass(1);
  client.pushed(quiet(3));
  assert.ok(!client.trusted());
});

test('a restarted worker has its position and no trust', () => {
  const restarted = new ReportClient(() => ({ steady: 0, wall: 1e12 }), assert.fail, phone().client.standing());
  assert.deepEqual([restarted.counter, restarted.trusted()], [3, false]);
});

test('an answer that is behind, of garbled age, or asked before a login gives no trust', () => {
  const { client } = phone();
  const early = client.ask();
  client.doubt();
  client.polled(early, quiet(3), 0);
  client.polled(client.ask(), quiet(2), 0);
  client.polled(client.ask(), quiet(3), ageOf(new Headers({ Age: 'soon' })));
  client.polled(client.ask(), quiet(3), ageOf(new Headers({ Age: '9', 'Freshet-Age-Ms': '100' })));
  assert.ok(!client.trusted());
});

for (const [name, report] of [['naming it', naming(3, 4)], ['of another epoch', quiet(3, 'b')], ['past a missed window', quiet(9)]]) {
  test(`a report ${name} drops a copy, and refuses one on its way`, () => {
    const { client, held } = phone();
    const left = client.depart();
    assert.ok(client.mayKeep(left, PAGE));
    client.polled(client.ask(), report, 0);
    assert.deepEqual([held.size, client.mayKeep(left, PAGE)], [0, false]);
  });
}

test('a push after a gap drops what it names, ends trust, and leaves the position', () => {
  const { client, held } = phone();
  client.pushed(naming(5, 6));
  assert.deepEqual([held.size, client.trusted(), client.counter], [0, false, 3]);
});

test('a page is refused once the report that named it has been forgotten', () => {
  const { client, pass } = phone();
  const left = client.depart();
  for (let counter = 3; counter < 300; counter++) {
    pass(1000);
    client.pushed(naming(counter, counter + 1));
  }
  assert.ok(!client.mayKeep(left, OTHER));
});

for (const [name, keyBits, keepsOthers] of [['alike', () => 20, true], ['too unlike to join', (n) => 20 + (n % 2), false]]) {
  test(`a lagging edge's page is refused after a burst of reports that are ${name}`, () => {
    const { client, pass } = phone();
    client.pushed(naming(3, 4));
    for (let from = 4; from < 600; from++) {
      pass(5);
      const segment = { from, to: from + 1, dropBefore: 0, keyBits: keyBits(from), gone: { [from]: from + 1 } };
      client.pushed({ epoch: 'a', from, to: from + 1, segments: [segment] });
    }
    const restarted = new ReportClient(client.now, assert.fail, client.standing());
    for (const each of [client, restarted]) {
      assert.deepEqual([each.mayKeep(each.depart(), PAGE), each.mayKeep(each.depart(), OTHER)], [false, keepsOthers]);
    }
    pass(10_000);
    assert.ok(client.mayKeep(client.depart(), OTHER));
  });
}

test('variants differ by what Vary names, and a hidden header has none', () => {
  const request = (headers) => new Request('http://site.test/', { headers });
  assert.notEqual(variantOf(request({ 'HX-Request': 'true' }), 'HX-Request'), variantOf(request({}), 'HX-Request'));
  const english = variantOf(request({}), 'Accept-Encoding, Accept-Language');
  browser.languages = ['de'];
  assert.notEqual(variantOf(request({}), 'Accept-Encoding, Accept-Language'), english);
  for (const hidden of ['*', 'X-Country', 'Sec-Fetch-Site', 'constructor']) assert.equal(variantOf(request({}), hidden), undefined);
  for (const name of ['Authorization', 'X-Api-Key', 'Range']) assert.ok(!isPlainRead(request({ [name]: 'x' })));
});

test("nothing is kept that the browser's own cache could have given unasked", () => {
  const keeps = (cache, control) => isKeepable({ cache }, new Response('', { headers: { 'Cache-Control': control } }));
  assert.deepEqual([keeps('default', 'no-cache'), keeps('force-cache', 'no-cache'), keeps('default', 'max-age=60')], [true, false, false]);
});

for (const headers of [
  { 'Cache-Control': 's-maxage=600, max-age=0' },
  { 'Cache-Control': 'max-age=0, stale-if-error=600' },
  { 'Cache-Control': 'no-cache', 'CDN-Cache-Control': 'max-age=600' },
  { 'Cache-Control': 'no-cache', 'Surrogate-Control': 'max-age=600' },
]) {
  test(`nothing is kept that a CDN could have given unasked: ${JSON.stringify(headers)}`, () => {
    assert.ok(!isKeepable({ cache: 'default' }, new Response('', { headers })));
  });
}

test('a request without its cookies neither reads nor fills', () => {
  const plain = (credentials) => isPlainRead(new Request('http://site.test/', { credentials }));
  assert.deepEqual(['same-origin', 'include', 'omit'].map(plain), [true, true, false]);
});

test('the source is the nearest cache that had the page', () => {
  const source = (status) => sourceOf(new Response('', { headers: { 'Cache-Status': status } }));
  assert.equal(source('freshet; fwd=miss; stored, freshet; fwd=miss; stored'), 'origin');
  assert.equal(source('freshet; hit, freshet; fwd=miss; stored'), 'gateway');
  assert.equal(source('freshet; fwd=miss; stored, freshet; hit'), 'edge');
});

test('prefetching takes the most valuable pages that the battery allows', () => {
  const habits = [[3, 1], [9, 1], [3, 2], [5, 0]].map(([uses, drops], url) => ({ url, uses, drops }));
  const chosen = (device) => worthPrefetching(habits, device).map(({ url }) => url);
  assert.deepEqual([{}, { battery: 0.25 }, { battery: 0.1 }, { saveData: true }].map(chosen), [[1, 0], [1], [], []]);
});
