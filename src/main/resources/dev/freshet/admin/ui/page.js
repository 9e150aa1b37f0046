// @ts-check
/** @import { Copy, Explanation, Heard, Page, Render, View } from './types.js' */
import { get, post, sentence } from './api.js';
import { chainHeader, dropRow } from './chain.js';
import { h, show } from './dom.js';
import { bytes, clock, count, millis, seconds, some } from './format.js';
import { empty, facts, heading, pageHash, panel, pill, reason } from './parts.js';

/** @param {URLSearchParams} query @returns {View} */
export function page(query) {
  const url = query.get('url') ?? '';
  const input = h('input', { value: url, required: true, 'aria-label': 'URL', placeholder: '/product/1, or a whole URL' });
  const lookUp = h('form', { class: 'tools', onsubmit: (event) => {
    event.preventDefault();
    location.hash = pageHash(input.value);
  } }, input, h('button', 'primary', 'Look up'));
  const title = heading('Page', 'What one page depends on, and what has dropped it.', lookUp);
  return url ? onePage(title, url) : { element: h('div', '', title, purgeForm()), every: 60_000, async refresh() {} };
}

/** @param {HTMLElement} title @param {string} url @returns {View} */
function onePage(title, url) {
  const names = h('div', '');
  const answer = h('div', { id: 'answer', 'aria-live': 'polite' });
  const copies = h('div', 'stack');
  const past = h('div', '');

  async function refresh() {
    const found = /** @type {Page} */ (await get('page', { url }));
    show(names, facts({
      State: found.copies.length ? pill('cached', 'good') : pill('not in the cache'),
      'Type A': h('code', '', found.typeA),
      'Type B': h('code', '', found.typeB),
      eURL: h('code', '', found.eurl),
    }));
    show(copies, ...found.copies.map(copyPanel), ...found.renders.map(renderPanel));
    if (!past.querySelector('[open]')) {
      show(past, ...(found.history.length ? [chainHeader(), ...found.history.map(dropRow)] : [empty('No drop of this page is on record.')]));
    }
  }

  /** @param {() => Promise<Node>} action */
  const act = (action) => async () => {
    show(answer, h('p', 'muted', 'Asking…'));
    show(answer, await action().catch((error) => h('p', 'error', sentence(error))));
    await refresh().catch(() => {});
  };

  return {
    element: h('div', '', title, h('div', 'stack',
      panel('Names', names,
        h('div', 'tools',
          h('button', { id: 'explain', onclick: act(async () => verdict(await get('explain', { url }))) }, 'Fetch and explain'),
          h('button', { id: 'purge', class: 'danger', onclick: act(() => purge({ url })) }, 'Purge')),
        answer),
      copies,
      h('section', 'panel flush', h('h2', '', 'History'), past))),
    every: 1000,
    refresh,
  };
}

/** @param {object} what */
const purge = async (what) => h('p', '', `Purged ${some((await post('purge', what)).purged, 'page')}.`);

/** @param {Explanation} explained */
const verdict = (explained) =>
  h('div', '',
    explained.cached ? h('p', '', pill('cached', 'good'), ` ${explained.explanation}`) : reason(explained),
    refusing(explained.render),
    explained.visitors.length > 0 && h('h3', '', 'Other requests on this route'),
    ...explained.visitors.map((cause) => reason(cause, h('span', 'muted', some(cause.requests, 'request')))));

/** @param {Copy} copy */
const copyPanel = (copy) =>
  panel(`Copy of ${copy.url}`,
    facts({
      Variant: copy.variant,
      Status: String(copy.status),
      Size: bytes(copy.bytes),
      Stored: copy.stored && clock(copy.stored),
      'Lifetime left': seconds(copy.secondsLeft),
      'Render time': millis(copy.renderMillis),
      Hits: count(copy.hits),
      Stamp: copy.stamp && h('code', '', copy.stamp),
    }),
    ...copy.statements.map((statement) => h('div', 'footprint',
      h('pre', '', statement.sql),
      ...statement.reads.map((read) => h('p', '', pill(read.table), ` ${read.reads}`)),
      statement.readsClock && h('p', 'muted', 'It reads the clock, which shortens the lifetime.'))),
    !copy.stamp && empty('It is kept by its headers alone: no commit will drop it.'));

/** @param {Render | null} render */
const refusing = (render) =>
  render?.refusing ? h('div', 'refusing', h('h3', '', 'The statement that kept it out'), heard(render.refusing)) : false;

/** @param {Render} render */
const renderPanel = (render) =>
  panel(`Latest render of ${render.url}`,
    refusing(render),
    h('p', 'muted', render.statements.length ? 'What ran meanwhile. Only a neighbour’s statements do not count.' : 'No statement ran meanwhile.'),
    ...render.statements.map(heard));

const TONES = /** @type {const} */ ({ own: 'good', unsure: 'warn', neighbour: '' });

/** @param {Heard} statement */
const heard = (statement) =>
  h('div', 'footprint heard',
    h('pre', '', statement.sql),
    h('p', '', pill(statement.whose, TONES[statement.whose]), ` ${statement.explanation}`),
    h('p', 'muted', statement.connection ? `${some(statement.times, 'run')}, on ${statement.connection}` : ''));

function purgeForm() {
  const answer = h('div', { id: 'answer', 'aria-live': 'polite' });
  const value = h('input', { required: true, 'aria-label': 'Prefix or table', placeholder: '/blog/, or a table’s name' });
  const kind = h('select', { 'aria-label': 'What to purge', onchange: kindChanged },
    new Option('By prefix', 'prefix'), new Option('By table', 'table'), new Option('Everything', 'all'));
  function kindChanged() {
    value.disabled = kind.value === 'all';
  }
  /** @param {Event} event */
  const submit = async (event) => {
    event.preventDefault();
    if (value.disabled && !confirm('Drop every page? The origin will have to render them all again.')) return;
    show(answer, await purge({ [kind.value]: value.disabled || value.value }).catch((error) => h('p', 'error', sentence(error))));
  };
  return panel('Purge many pages',
    h('form', { class: 'tools', onsubmit: submit }, kind, value, h('button', 'danger', 'Purge')), answer);
}
