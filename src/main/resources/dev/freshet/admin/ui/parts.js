// @ts-check
/** @import { Child } from './dom.js' */
import { h } from './dom.js';
import { pathOf } from './format.js';

/** @param {string} title @param {string} lead @param {...Child} tools */
export const heading = (title, lead, ...tools) =>
  h('div', 'heading', h('div', '', h('h1', '', title), h('p', 'muted', lead)), h('div', 'tools', ...tools));

/** @param {string} title @param {...Child} children */
export const panel = (title, ...children) => h('section', 'panel', h('h2', '', title), ...children);

/** @param {string} text */
export const empty = (text) => h('p', 'empty', text);

/** @param {string} text @param {'good' | 'warn' | 'bad' | ''} [tone] */
export const pill = (text, tone = '') => h('span', `pill ${tone}`, text);

/** @param {string} label @param {string} value @param {string} note */
export const stat = (label, value, note) =>
  h('section', 'panel', h('h2', '', label), h('p', 'figure', value), h('p', 'muted', note));

/** @param {string} url */
export const pageHash = (url) => `#/page?${new URLSearchParams({ url })}`;

/** @param {string} url */
export const pageLink = (url) => h('a', { href: pageHash(url), title: url, class: 'mono' }, pathOf(url));

/** @param {number} value @param {number} most @param {string} label */
export const bar = (value, most, label) =>
  h('progress', { value: String(value), max: String(most || 1), 'aria-label': label });

/** @param {Record<string, Child>} entries */
export const facts = (entries) =>
  h('dl', 'facts', ...Object.entries(entries).filter(([, value]) => value)
    .map(([name, value]) => h('div', '', h('dt', '', name), h('dd', '', value))));

/**
 * A table whose first column is text, and whose others are figures.
 * @param {string[]} columns @param {Child[][]} rows @param {string} whenEmpty
 */
export function table(columns, rows, whenEmpty) {
  if (!rows.length) return empty(whenEmpty);
  return h('table', 'figures',
    h('thead', '', h('tr', '', ...columns.map((name) => h('th', { scope: 'col' }, name)))),
    h('tbody', '', ...rows.map((cells) => h('tr', '', ...cells.map((cell) => h('td', '', cell))))));
}

/** Why something was not cached, and the rule to paste.
 * @param {{reason: string | null, explanation: string, detail: string, rule: string | null}} cause @param {...Child} more */
export const reason = (cause, ...more) =>
  h('div', 'reason',
    h('p', '', pill(cause.reason ?? '', 'warn'), ` ${cause.explanation} `,
      cause.detail && h('code', '', `(${cause.detail})`), ' ', ...more),
    cause.rule && snippet(cause.rule));

/** @param {string} rule */
function snippet(rule) {
  /** Selects it too, since a page without TLS may have no clipboard. @param {Event} event */
  const copy = (event) => {
    const text = /** @type {Element} */ (event.currentTarget).previousElementSibling;
    if (text) getSelection()?.selectAllChildren(text);
    navigator.clipboard?.writeText(rule).catch(() => {});
  };
  return h('div', 'snippet', h('pre', '', rule), h('button', { onclick: copy }, 'Copy rule'));
}
