// @ts-check
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';

/** @param {string} path */
const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const source = ['report', 'client', 'policy', 'shelf', 'channel', 'phone', 'range', 'area']
  .map((part) => read(`../../main/resources/dev/freshet/phone/worker/${part}.js`))
  .join('');
const load = (scope = {}) =>
  runInNewContext(`${source};({ AreaClient, AreaPhone, ReportClient, Shelf, crc32, decodeRange, parseArea })`, { self: {}, ...scope });
const { AreaClient, ReportClient, crc32, decodeRange, parseArea } = load();
const vectors = JSON.parse(read('../resources/dev/freshet/geo/vectors.json'));
const now = () => ({ steady: 0, wall: 1e12 });

/** A client at the start of a vector's range, and the copies that it still holds. */
function clientBefore({ epoch, from }, pages = []) {
  const held = new Set(pages);
  const drop = (isStale) => held.forEach((page) => isStale(page) && held.delete(page));
  return { client: new AreaClient(now, drop, { epoch, counter: from, recent: [] }), held };
}

const rangeOf = ({ hex, area }) => decodeRange(Buffer.from(hex, 'hex'), parseArea(area));

for (const vector of vectors) {
  const pages = vector.copies.map((copy) => ({ ...copy, epoch: vector.epoch, place: copy.place ?? 'none' }));

  test(`judges held and arriving copies by the range: ${vector.name}`, () => {
    const { client, held } = clientBefore(vector, pages);
    const left = client.depart();
    client.polled(client.ask(), rangeOf(vector), 0);
    assert.deepEqual([client.epoch, client.counter, client.trusted()], [vector.epoch, vector.to, true]);
    for (const page of pages) {
      assert.deepEqual([held.has(page), client.mayKeep(left, page)], [!page.stale, !page.stale], JSON.stringify(page));
    }
  });

  test(`refuses the range when cut, garbled or for another area: ${vector.name}`, () => {
    const bytes = Buffer.from(vector.hex, 'hex');
    const area = parseArea(vector.area);
    assert.throws(() => decodeRange(bytes, parseArea('0,0,1,1')), /another area/);
    for (let at = 0; at < bytes.length; at++) {
      assert.throws(() => decodeRange(bytes.subarray(0, at), area), /Bad report/);
      assert.throws(() => decodeRange(bytes.map((byte, i) => (i === at ? byte ^ 4 : byte)), area), /Bad report/);
    }
    for (let at = 0; at < bytes.length - 4; at++) {
      const resealed = Buffer.concat([bytes.subarray(0, at), Buffer.alloc(4)]);
      resealed.writeUInt32BE(crc32(bytes.subarray(0, at)), at);
      assert.throws(() => decodeRange(resealed, area), /Bad report/);
    }
  });
}

for (const text of ['', '1,2,3', '1,2,3,4,5', '3,0,1,1', '0,0,91,1', '0,-181,1,1', '0,0,1e1,1', '0,0,0x1,1', '0,,1,1', 'NaN,0,1,1']) {
  test(`"${text}" is no area`, () => assert.equal(parseArea(text), undefined));
}

/** In this range, from 0 to 4, INSIDE went at 1. */
const busy = vectors[1];
const INSIDE = { eurl: '76cbfd1a4beabd94', epoch: busy.epoch, counter: 0, place: '1,1' };
const OUTSIDE = { ...INSIDE, place: '40,40' };
const ordinary = (from, to, gone = {}) => ({ epoch: busy.epoch, from, to, segments: [{ from, to, dropBefore: 0, keyBits: 20, gone }] });

for (const [name, report, kept] of [
  ['covers the range', ordinary(0, 4), true],
  ['covers the range, and names the page', ordinary(0, 4, { 0x76cbf: 2 }), false],
  ['begins after the range did', ordinary(1, 4), false],
]) {
  test(`a page from outside is ${kept ? '' : 'not '}kept after an ordinary report that ${name}`, () => {
    const { client } = clientBefore(busy);
    client.pushed(rangeOf(busy));
    const left = client.depart();
    assert.equal(client.coverFrom(), 0);
    client.polled(client.ask(), report, 0);
    assert.equal(client.mayKeep(left, OUTSIDE), kept);
  });
}

test('what follows a range within the second does not hide its filters', () => {
  const [{ range, keyBits }] = rangeOf(busy).segments;
  for (const next of [{ range: { ...range, patches: [] } }, {}]) {
    const { client } = clientBefore(busy);
    client.pushed(rangeOf(busy));
    client.pushed({ ...ordinary(4, 5), segments: [{ ...ordinary(4, 5).segments[0], keyBits, ...next }] });
    assert.equal(client.mayKeep(client.depart(), INSIDE), false);
  }
});

test('a worker without an area, started just after a range, keeps no page that the range could have named', () => {
  const { client } = clientBefore(busy);
  client.pushed(rangeOf(busy));
  const next = new ReportClient(now, () => {}, JSON.parse(JSON.stringify(client.standing())));
  assert.deepEqual([0, 4].map((counter) => next.mayKeep(next.depart(), { ...INSIDE, counter })), [false, true]);
});

for (const [name, area, copy, status, routes] of [
  ['a copy in its area', busy.area, INSIDE, 503, ['area/report']],
  ['a copy without a place', busy.area, { ...INSIDE, place: 'none' }, 503, ['area/report']],
  ['a copy whose header was lost on the way', busy.area, { ...INSIDE, place: '' }, 503, ['report']],
  ['a copy whose header was repeated on the way', busy.area, { ...INSIDE, place: 'none, 1,1' }, 503, ['report']],
  ['a copy from outside', busy.area, OUTSIDE, 503, ['report']],
  ['a copy that was stored without a word on its place', busy.area, { ...INSIDE, place: undefined }, 503, ['report']],
  ['a malformed area', 'north', INSIDE, 503, ['report']],
  ['a server without reports by area', busy.area, INSIDE, 404, ['area/report', 'report']],
]) {
  test(`with ${name}, a phone polls ${routes.join(', then ')}`, async () => {
    const asked = [];
    const fetch = async (target) => {
      asked.push(/_freshet\/([^?]*)/.exec(target)?.[1]);
      return new Response('', { status: target.includes('/area/') ? status : 503 });
    };
    const location = { href: `http://site.test/_freshet/worker.js?area=${area}` };
    const { AreaPhone, Shelf } = load({ fetch, location, URL, AbortSignal, crypto, performance });
    const phone = new AreaPhone(new Shelf({}, { copies: [copy] }, 10), {});
    await phone.channel.poll();
    assert.deepEqual([asked, phone.retired], [routes, false]);
  });
}

test('when a page from outside arrives, the phone asks for what its ranges left out', async () => {
  const asked = [];
  const fetch = async (target) => {
    asked.push(target);
    return new Response('', { status: 503 });
  };
  const location = { href: 'http://site.test/_freshet/worker.js' };
  const { AreaPhone, Shelf } = load({ fetch, location, URL, AbortSignal, crypto, performance });
  const phone = new AreaPhone(new Shelf({}, { standing: { epoch: busy.epoch, counter: 0, recent: [] } }, 10), { area: busy.area });
  phone.client.pushed(rangeOf(busy));

  await phone.keeper(new Request(location.href), true)(new Response(''), OUTSIDE);

  assert.deepEqual(asked.map((target) => target.split('&nonce')[0]), [`/_freshet/report?coding=compact&since=${busy.epoch}-0`]);
  assert.equal(phone.channel.isWide(), false);
});

for (const [name, place, route] of [
  ['in the area', '1,1', 'area/report'],
  ['from outside', '40,40', 'report'],
]) {
  test(`a page ${name} that was open before the worker is judged by ${route}`, async () => {
    const headers = { 'Freshet-Stamp': `${busy.epoch}-0`, 'Freshet-EURL': INSIDE.eurl, 'Freshet-Place': place, 'Cache-Status': 'freshet; hit' };
    const asked = [];
    const fetch = async (target) => {
      asked.push(/_freshet\/([^?]*)/.exec(target)?.[1] ?? 'page');
      return new Response('', target.includes('/_freshet/') ? { status: 503 } : { headers });
    };
    const location = { href: 'http://site.test/_freshet/worker.js' };
    const { AreaPhone, Shelf } = load({ fetch, location, URL, AbortSignal, crypto, performance });
    const phone = new AreaPhone(new Shelf({}, {}, 10), { area: busy.area });

    await phone.adopt({ id: 'tab', url: 'http://site.test/' });

    assert.deepEqual(asked, ['page', route]);
  });
}
