// @ts-check
/** @import { Point, Span, Status, View } from './types.js' */
/** @import { Format } from './format.js' */
import { get } from './api.js';
import { chart } from './chart.js';
import { h, show } from './dom.js';
import { bytes, millis, percent, rate, seconds, some } from './format.js';
import { edgesPanel } from './edges.js';
import { heading, panel } from './parts.js';

const RANGES = { 60: '1 min', 300: '5 min', 900: '15 min', 3600: '1 hour' };

/**
 * @typedef {object} Tile
 * @property {string} title
 * @property {Format} format
 * @property {Record<string, keyof Point>} lines
 * @property {(whole: Point, last: Point, length: number) => [string, string]} figure the headline, and a note on it
 * @property {number} [top]
 * @property {boolean} [dots]
 * @property {boolean} [gatewayOnly]
 */

/** @type {Tile[]} */
const TILES = [
  { title: 'Hit ratio', format: percent, top: 1, lines: { Hits: 'hitRatio' },
    figure: (whole, _, length) => [percent(whole.hitRatio), `of ${some(Math.round(whole.requests * length), 'request')}`] },
  { title: 'Requests a second', format: rate, lines: { All: 'requests', Hits: 'hits' },
    figure: (whole) => [rate(whole.requests), 'on average'] },
  { title: 'Origin time saved', format: seconds, lines: { Saved: 'savedSeconds', Spent: 'originSeconds' },
    figure: (whole, _, length) => [seconds(whole.savedSeconds * length), `${seconds(whole.originSeconds * length)} spent`] },
  { title: 'Drops a second', format: rate, top: 1, gatewayOnly: true, lines: { Pages: 'drops' },
    figure: (whole, _, length) => [rate(whole.drops), `${some(Math.round(whole.drops * length), 'page')} in all`] },
  { title: 'Commit to drop', format: millis, top: 5, dots: true, gatewayOnly: true,
    lines: { Mean: 'delayMeanMillis', Slowest: 'delayMaxMillis' },
    figure: (whole) => [millis(whole.delayMeanMillis), whole.delayMaxMillis == null ? 'no drop yet' : `slowest ${millis(whole.delayMaxMillis)}`] },
  { title: 'Fence age', format: millis, top: 2000, gatewayOnly: true, lines: { Age: 'fenceAgeMillis' },
    figure: (_, last) => [millis(last.fenceAgeMillis), last.fenceAgeMillis == null ? 'no fence yet' : 'hits stop at 2 s'] },
  { title: 'Retained WAL', format: bytes, top: 1000, gatewayOnly: true, lines: { Slot: 'retainedWalBytes' },
    figure: (_, last) => [bytes(last.retainedWalBytes), 'held by the slot'] },
  { title: 'Memory', format: bytes, lines: { Pages: 'cacheBytes', Heap: 'heapBytes' },
    figure: (_, last) => [bytes(last.cacheBytes), `pages; heap ${bytes(last.heapBytes)}`] },
];

/** @param {URLSearchParams} query @param {Status} status @returns {View} */
export function overview(query, status) {
  const range = Object.keys(RANGES).find((length) => length === query.get('seconds')) ?? '300';
  const tiles = TILES.filter((tile) => !tile.gatewayOnly || status.role === 'gateway').map((tile) => ({
    tile,
    headline: h('p', 'figure', '–'),
    plot: chart({ ...tile, lines: Object.keys(tile.lines) }),
  }));
  // An edge has no Reports view in which to list the edges below it.
  const below = h('div', '');
  const ranges = Object.entries(RANGES).map(([length, label]) =>
    h('a', { href: `#/overview?seconds=${length}`, 'aria-current': length === range && 'true' }, label));
  return {
    element: h('div', '',
      heading('Overview', `What this ${status.role} has been doing.`,
        h('div', { class: 'segments', role: 'group', 'aria-label': 'Time range' }, ...ranges)),
      h('div', 'stack',
        h('div', 'tiles', ...tiles.map(({ tile, headline, plot }) => panel(tile.title, headline, plot.element))), below)),
    every: 1000,
    async refresh() {
      const { whole, points, sampledSeconds } = /** @type {Span} */ (await get('overview', { seconds: range }));
      if (status.role === 'edge') show(below, await edgesPanel());
      if (!whole) return;
      for (const { tile, headline, plot } of tiles) {
        const [figure, note] = tile.figure(whole, points[points.length - 1], sampledSeconds);
        show(headline, figure, ' ', h('small', '', note));
        plot.draw(points.map((point) => point.time), Object.values(tile.lines).map((key) => points.map((point) => point[key])));
      }
    },
    dispose: () => tiles.forEach(({ plot }) => plot.dispose()),
  };
}
