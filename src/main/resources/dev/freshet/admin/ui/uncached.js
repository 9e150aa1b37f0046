// @ts-check
/** @import { Culprit, Route, Status, Uncached, View } from './types.js' */
import { get } from './api.js';
import { h, show } from './dom.js';
import { count, percent, seconds, some } from './format.js';
import { bar, empty, heading, pageHash, panel, reason, table } from './parts.js';

/** @param {Route} route @param {number} most @param {boolean} linked */
const routeRow = (route, most, linked) =>
  h('article', 'route',
    h('div', '',
      h('h3', 'mono', linked ? h('a', { href: pageHash(route.reasons[0].example) }, route.route) : route.route),
      h('p', 'muted', route.host),
      bar(route.originSeconds, most, 'Origin time'),
      h('p', '', h('strong', '', seconds(route.originSeconds)), ` in ${some(route.notCached, 'request')}`,
        h('span', 'muted', ` · ${some(route.hits, 'hit')}`))),
    h('div', '', ...route.reasons.map((cause) => reason(cause, h('span', 'muted', some(cause.requests, 'request'))))));

/** @param {string} kind @param {Culprit[]} culprits */
const culpritTable = (kind, culprits) =>
  table([kind, 'Drops', 'Came back identical'],
    culprits.slice(0, 15).map(({ name, drops, rerendered, identical }) => [
      h('a', { class: 'mono clamp', title: name, href: `#/drops?${new URLSearchParams({ q: name })}` }, name),
      count(drops),
      rerendered ? `${percent(identical / rerendered)} of ${count(rerendered)}` : '–',
    ]),
    'No commit has dropped a page yet.');

/** @param {URLSearchParams} _ @param {Status} status @returns {View} */
export function uncached(_, status) {
  const body = h('div', 'stack');
  const gateway = status.role === 'gateway';
  return {
    element: h('div', '', heading('Not cached', 'Where the origin still spends its time, and why. Rules go under freshet.rules.'), body),
    every: 2000,
    async refresh() {
      const { routes, tables, statements } = /** @type {Uncached} */ (await get('uncached', { limit: 25 }));
      show(body,
        panel('Routes by origin time',
          ...routes.map((route) => routeRow(route, routes[0].originSeconds, gateway)),
          !routes.length && empty('No request has gone uncached.')),
        gateway && h('div', 'pair',
          panel('Tables that drop the most', culpritTable('Table', tables)),
          panel('Statements that drop the most', culpritTable('Statement', statements))));
    },
  };
}
