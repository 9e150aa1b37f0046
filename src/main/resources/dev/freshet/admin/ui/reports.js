// @ts-check
/** @import { Reports, View } from './types.js' */
import { get } from './api.js';
import { chart } from './chart.js';
import { h, show } from './dom.js';
import { edgesPanel } from './edges.js';
import { bytes, count, percent, rate, some } from './format.js';
import { bar, heading, panel, stat, table } from './parts.js';

/** @returns {View} */
export function reports() {
  const stats = h('div', 'tiles');
  const sizes = h('div', '');
  const edges = h('div', '');
  const plot = chart({ title: 'Pages in each interval', lines: ['U_all', 'U_QAU'], format: rate, top: 4, dots: true, x: 'IR' });
  return {
    element: h('div', '',
      heading('Reports', 'How edges and phones learn which pages went stale.'),
      h('div', 'stack', stats,
        h('div', 'pair', panel('Size of the last IR', sizes), panel('Pages in each interval', plot.element)), edges)),
    every: 1000,
    async refresh() {
      const { lastIr, intervals, listeners, intervalSeconds, window } = /** @type {Reports} */ (await get('reports'));
      const last = intervals.at(-1);
      show(stats,
        stat('Last IR', last ? `IR ${last.number}` : 'None yet', `one every ${intervalSeconds} s, covering ${some(window, 'interval')}`),
        stat('U_all', count(lastIr.updated), 'pages that it names'),
        stat('U_QAU / U_all', percent(lastIr.queried / lastIr.updated), `${count(lastIr.queried)} fetched again after their update`),
        stat('Listeners', count(listeners), 'edges and phones connected now'));
      const codings = Object.entries({ 'TS: a stamp for each page': lastIr.ts, 'U_QAU elision': lastIr.elided, 'Compact coding': lastIr.compact });
      const most = Math.max(lastIr.ts, lastIr.elided, lastIr.compact);
      show(sizes, table(['Coding', 'Size', 'Of TS'],
        codings.map(([name, size]) => [h('div', '', name, bar(size, most, name)), bytes(size), percent(size / lastIr.ts)]), ''));
      plot.draw(intervals.map((each) => each.number), [intervals.map((each) => each.updated), intervals.map((each) => each.queried)]);
      show(edges, await edgesPanel());
    },
    dispose: plot.dispose,
  };
}
