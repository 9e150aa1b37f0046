// @ts-check
/** @import { Audit, Mismatch, Shadow, View } from './types.js' */
import { get } from './api.js';
import { h, show } from './dom.js';
import { clock, count, percent, seconds, some } from './format.js';
import { empty, heading, pageLink, panel, stat, table } from './parts.js';

/** @param {Record<string, number>} results */
const withoutVerdict = (results) => Object.entries(results).filter(([name, n]) => n && name !== 'fresh' && name !== 'stale');

/** @param {Record<string, number>} results */
const undecided = (results) =>
  stat('No verdict', count(withoutVerdict(results).reduce((sum, [, n]) => sum + n, 0)),
    withoutVerdict(results).map(([name, n]) => `${count(n)} ${name}`).join(', ') || 'comparisons left undecided');

/** @param {Mismatch} found */
const mismatch = (found) =>
  h('article', 'footprint',
    h('p', '', pageLink(found.url),
      h('span', 'muted', ` at ${clock(found.time)}, ${seconds(found.ageSeconds)} old, found ${some(found.times, 'time')}`)),
    ...found.differences.map(({ before, stored, fresh, after }) => h('div', 'diff',
      h('span', 'muted', 'Stored'), h('pre', '', before, h('del', '', stored), after),
      h('span', 'muted', 'Origin'), h('pre', '', before, h('ins', '', fresh), after))));

/** @param {string} title @param {Mismatch[]} found */
const mismatches = (title, found) => panel(title, ...found.map(mismatch), !found.length && empty('No stale page has been found.'));

/** @param {Shadow} shadow */
const shadowParts = (shadow) => [
  h('div', 'tiles',
    stat('Would have been hits', percent(shadow.hitShare), `${count(shadow.wouldHit)} of ${some(shadow.requests, 'request')}`),
    stat('Would have been right', percent(shadow.freshShare), `of ${count(shadow.results.fresh + shadow.results.stale)} compared`),
    stat('Would have been wrong', count(shadow.results.stale), 'no visitor was given one'),
    undecided(shadow.results)),
  mismatches('Hits that would have been wrong', shadow.mismatches),
];

/** @param {Audit} audit */
const auditParts = (audit) => [
  h('div', 'tiles',
    stat('Audited pages that were fresh', percent(audit.freshShare), `of ${count(audit.results.fresh + audit.results.stale)} compared`),
    stat('Mismatches', count(audit.results.stale), 'each dropped its page'),
    stat('On probation', count(audit.probation.length), 'routes with a short lifetime'),
    undecided(audit.results)),
  mismatches('Mismatches', audit.mismatches),
  panel('Routes on probation', table(['Route', 'Lifetime', 'Ends in'],
    audit.probation.slice(0, 100).map((term) => [h('code', '', term.route), seconds(term.lifetimeSeconds), seconds(term.remainingSeconds)]),
    'No route is on probation.')),
];

/** @returns {View} */
export function trust() {
  const body = h('div', 'stack');
  return {
    element: h('div', '', heading('Trust', 'Stored pages, compared with what the origin renders now.'), body),
    every: 1000,
    async refresh() {
      const [audit, shadow] = /** @type {[Audit, Shadow]} */ (await Promise.all([get('audit'), get('shadow')]));
      show(body,
        ...(shadow.enabled ? shadowParts(shadow) : []),
        ...(audit.enabled ? auditParts(audit) : [empty('The auditor is off. Set freshet.audit.enabled to turn it on.')]));
    },
  };
}
