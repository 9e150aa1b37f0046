// @ts-check
/** @import { Status, View } from './types.js' */
import { get, sentence } from './api.js';
import { h, show } from './dom.js';
import { drops } from './drops.js';
import { overview } from './overview.js';
import { page } from './page.js';
import { reports } from './reports.js';
import { trust } from './trust.js';
import { uncached } from './uncached.js';

/** @type {{name: string, title: string, onEdge?: boolean, make(query: URLSearchParams, status: Status): View}[]} */
const VIEWS = [
  { name: 'overview', title: 'Overview', onEdge: true, make: overview },
  { name: 'drops', title: 'Stale pages', make: drops },
  { name: 'uncached', title: 'Not cached', onEdge: true, make: uncached },
  { name: 'page', title: 'Page', make: page },
  { name: 'reports', title: 'Reports', make: reports },
  { name: 'trust', title: 'Trust', make: trust },
];

/** @param {string} selector */
const the = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @type {Status | undefined} */
let status;
let viewError = '';
let leaveView = () => {};

/**
 * Runs a task now, and again some time after each run, except while the tab is hidden.
 * @param {() => Promise<void>} task @param {number} every @returns {() => void} what stops it
 */
function poll(task, every) {
  let stopped = false;
  (async () => {
    for (let first = true; !stopped; first = false) {
      if (first || !document.hidden) await task();
      await new Promise((resolve) => setTimeout(resolve, every));
    }
  })();
  return () => (stopped = true);
}

const offered = () => VIEWS.filter((view) => view.onEdge || status?.role !== 'edge');

function openView() {
  if (!status) return;
  const [, name, query] = /^#\/(\w+)\??(.*)$/.exec(location.hash) ?? [];
  const chosen = offered().find((view) => view.name === name) ?? VIEWS[0];
  leaveView();
  viewError = '';
  show(the('nav'), ...offered().map((view, i) =>
    h('a', { href: `#/${view.name}`, 'aria-current': view === chosen && 'page', title: `Key ${i + 1}` }, view.title)));
  document.title = `${chosen.title} · Freshet`;
  const view = chosen.make(new URLSearchParams(query), status);
  the('main').replaceChildren(view.element);
  const stop = poll(async () => {
    const error = await view.refresh().then(() => '', sentence);
    if (view.element.isConnected) viewError = error;
  }, view.every);
  leaveView = () => {
    stop();
    view.dispose?.();
  };
}

/** @param {string} tone @param {string} title @param {string} text */
const banner = (tone, title, text) => h('p', `banner ${tone}`, h('strong', '', title), ` ${text}`);

/** @param {string} text @param {string} tone */
const setState = (text, tone) => Object.assign(the('#state'), { textContent: text, className: `pill ${tone}` });

async function refreshStatus() {
  const first = !status;
  try {
    status = /** @type {Status} */ (await get('status'));
  } catch (error) {
    setState('No answer', 'bad');
    show(the('#banners'), banner('bad', 'Not connected.', sentence(error)));
    return;
  }
  const { suspended, shadow, feed, history } = status;
  if (suspended) setState('Suspended', 'bad');
  else setState(shadow ? 'Shadow mode' : 'Caching', shadow ? 'warn' : 'good');
  show(the('#banners'),
    suspended && banner('bad', 'Caching is suspended.',
      `${suspended.explanation} ${suspended.remedy}${feed?.problem ? ` The last problem: ${feed.problem}` : ''}`),
    shadow && banner('warn', 'Shadow mode.',
      'Every request goes to the origin, so hits and savings are what would have been. Trust shows whether they would have been right.'),
    history?.problem && banner('warn', 'The history is not being saved.', `Caching goes on. ${history.problem}`),
    viewError && banner('warn', 'This view could not be loaded.', viewError));
  if (first) openView();
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || /** @type {Element} */ (event.target).matches('input, select')) return;
  const view = offered()[Number(event.key) - 1];
  const search = /** @type {HTMLElement | null} */ (document.querySelector('main input'));
  if (view) {
    location.hash = `#/${view.name}`;
  } else if (event.key === '/' && search) {
    event.preventDefault();
    search.focus();
  }
}

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function applyTheme() {
  const theme = localStorage.getItem('freshet-theme') ?? (systemIsDark.matches ? 'dark' : 'light');
  document.documentElement.dataset.theme = theme;
  the('#theme').textContent = theme === 'dark' ? 'Light' : 'Dark';
}

the('#theme').onclick = () => {
  localStorage.setItem('freshet-theme', document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark');
  applyTheme();
};
the('#skip').onclick = () => the('main').focus();
systemIsDark.addEventListener('change', applyTheme);
addEventListener('keydown', shortcut);
addEventListener('hashchange', () => {
  openView();
  the('main').focus({ preventScroll: true });
  scrollTo(0, 0);
});
applyTheme();
poll(refreshStatus, 1000);
