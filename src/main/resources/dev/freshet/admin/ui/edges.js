// @ts-check
/** @import { Edge } from './types.js' */
import { get, Refusal } from './api.js';
import { h } from './dom.js';
import { count, millis, some } from './format.js';
import { panel, pill, table } from './parts.js';

/** The edges that have registered here; nothing in library mode, where none can. */
export async function edgesPanel() {
  /** @type {Edge[] | null} */
  const edges = await get('edges').catch((error) => (error instanceof Refusal ? null : Promise.reject(error)));
  return edges && panel('Edges', h('div', { class: 'scroll', tabindex: '0' }, table(['Edge', 'Lag', 'Last poll', 'Lease left', 'Pages'],
    edges.map((edge) => [
      h('code', '', edge.name),
      edge.lag === null ? pill('another epoch', 'warn') : edge.lag ? some(edge.lag, 'change') : pill('none', 'good'),
      `${millis(edge.lastPollMillis)} ago`,
      millis(edge.leaseLeftMillis),
      count(edge.pages),
    ]),
    'No edge has registered here.')));
}
