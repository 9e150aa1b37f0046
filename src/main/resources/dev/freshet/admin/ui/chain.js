// @ts-check
/** @import { Drop } from './types.js' */
/** @import { Child } from './dom.js' */
import { h } from './dom.js';
import { clock, hostOf, millis, pathOf, some } from './format.js';
import { pageLink, pill } from './parts.js';

/** @param {string} name @param {Child} main @param {Child} below */
const cell = (name, main, below) => h('span', `cell ${name}`, h('span', 'line', main), h('span', 'line muted', below));

/** @param {string} title @param {...Child} lines */
const link = (title, ...lines) => h('li', '', h('h3', '', title), ...lines.map((line) => line && h('p', '', line)));

/** @param {string} text */
const muted = (text) => h('span', 'muted', text);

export const chainHeader = () =>
  h('div', { class: 'row head', 'aria-hidden': 'true' },
    ...['When', 'Page', 'Change', 'Statement that matched', 'Report'].map((name) => h('span', '', name)));

/** One line for a drop, which opens into its chain. @param {Drop} drop */
export function dropRow(drop) {
  const { transaction, change, statement, report } = drop;
  return h('details', { class: 'drop', 'data-id': String(drop.id) },
    h('summary', 'row',
      cell('when', clock(drop.time), transaction && `in ${millis(transaction.delayMillis)}`),
      cell('page', h('strong', 'mono', drop.url ? pathOf(drop.url) : `All ${some(drop.pages, 'page')}`),
        drop.url ? `${drop.cause} · ${hostOf(drop.url)}` : drop.cause),
      change
        ? cell('change', h('span', '', pill(change.operation), ` ${change.table}`),
          [change.columns.join(', '), transaction?.xid && `transaction ${transaction.xid}`].filter(Boolean).join(' · '))
        : cell('change wide', drop.explanation, drop.detail),
      change && cell('statement', h('code', '', statement?.sql), statement?.reads),
      cell('report', report?.number != null && `IR ${report.number}`, null)),
    chain(drop));
}

/** @param {Drop} drop */
function chain({ transaction, change, statement, report, values, ...drop }) {
  return h('ol', 'chain',
    transaction
      ? link('Transaction', transaction.xid ? String(transaction.xid) : 'Found by polling',
        muted(`committed at ${clock(transaction.committed)}`))
      : link('Cause', drop.explanation, drop.detail),
    change && link('Change', `${change.operation} of ${change.table}`, ...change.columns.map((column) =>
      h('code', '', values ? `${column}: ${values.before[column]} → ${values.after[column]}` : column))),
    statement && link('Statement', h('code', '', statement.sql),
      statement.reads && muted(`reads ${values?.reads ?? statement.reads}`)),
    drop.url
      ? link('Page', pageLink(drop.url), muted(`on ${hostOf(drop.url)}`), muted(`eURL ${drop.eurl}`))
      : link('Pages', `All ${some(drop.pages, 'tracked page')}`),
    report && link('Report', report.number != null && `IR ${report.number}, and the updates before it`,
      muted(`stamp ${report.stamp}`)));
}
