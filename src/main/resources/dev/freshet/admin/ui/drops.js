// @ts-check
/** @import { Drops, View } from './types.js' */
import { get } from './api.js';
import { chainHeader, dropRow } from './chain.js';
import { h, show } from './dom.js';
import { empty, heading } from './parts.js';

const ROWS = 100;
const CAUSES = ['row-changed', 'table-changed', 'schema-changed', 'new-epoch', 'purged', 'expired', 'evicted', 'replaced',
  'audit-mismatch', 'audit-probation', 'feed-behind', 'too-many-reads'];

/** @param {URLSearchParams} query @returns {View} */
export function drops(query) {
  const search = h('input', { type: 'search', value: query.get('q') ?? '', 'aria-label': 'Search the drops',
    placeholder: 'URL, table, column, SQL or transaction', oninput: filter });
  const cause = h('select', { 'aria-label': 'Cause', onchange: filter }, new Option('Any cause', ''),
    ...CAUSES.map((name) => new Option(name, name, false, name === query.get('cause'))));
  const pause = h('button', { id: 'pause', onclick: () => setPaused(!paused) }, 'Pause');
  const list = h('div', '');
  const footer = h('div', 'footer');

  /** The id below which the rows are, once the reader has paged back. */
  let before = 0;
  let paused = false;
  /** Whether the rows answer the present question in full, so that only newer ones are needed. */
  let loaded = false;
  let latest = 0;
  let hasOlder = false;
  /** Counts the questions, so that a late answer to an old one is ignored. */
  let question = 0;

  function filter() {
    history.replaceState(null, '', `#/drops?${new URLSearchParams({ q: search.value, cause: cause.value })}`);
    turnTo(0);
  }

  /** @param {number} id */
  function turnTo(id) {
    before = id;
    loaded = false;
    question++;
    // The rows are reused for the next answer, where an open one would be another drop's.
    list.querySelectorAll('[open]').forEach((row) => row.removeAttribute('open'));
    setPaused(false);
  }

  /** @param {boolean} value */
  function setPaused(value) {
    paused = value;
    pause.textContent = paused ? 'Resume' : 'Pause';
  }

  /** @param {Element | null} row */
  const idOf = (row) => Number(row?.getAttribute('data-id') ?? 0);

  /** @param {boolean} complete */
  function showFooter(complete) {
    const filtered = search.value || cause.value || before;
    show(footer,
      !list.firstChild && complete && empty(filtered ? 'No drop matches.'
        : 'Nothing has been dropped yet. When a commit makes a cached page stale, it shows here at once.'),
      !complete && empty('Older drops will show once the saved history is open.'),
      h('button', { id: 'newest', hidden: !before, onclick: () => turnTo(0) }, 'Newest'),
      h('button', { id: 'older', hidden: !hasOlder, onclick: () => turnTo(idOf(list.lastElementChild)) }, 'Older'));
  }

  // Rows that move cannot be read, so opening one holds the list still.
  list.addEventListener('toggle', () => setPaused(Boolean(list.querySelector('[open]'))), true);

  return {
    element: h('div', '',
      heading('Stale pages', 'Each dropped page, from the commit to the report. Open a row for its chain.', search, cause, pause),
      h('section', 'panel flush', chainHeader(), list, footer)),
    every: 250,
    async refresh() {
      if (paused || (loaded && before)) return;
      const asked = question;
      const after = loaded ? latest : 0;
      const found = /** @type {Drops} */ (
        await get('drops', { q: search.value, cause: cause.value, limit: ROWS, after, before: before || '' }));
      if (asked !== question || paused) return;
      if (loaded) list.prepend(...found.drops.map(dropRow));
      else show(list, ...found.drops.map(dropRow));
      if (!loaded && before) scrollTo(0, 0);
      hasOlder = (loaded && hasOlder) || found.next !== null || list.children.length > ROWS;
      while (list.children.length > ROWS) list.lastElementChild?.remove();
      latest = found.latest;
      loaded ||= found.complete;
      showFooter(loaded);
    },
  };
}
