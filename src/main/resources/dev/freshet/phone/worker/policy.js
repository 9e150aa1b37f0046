// @ts-check
/* exported askAgain, isPlainRead, stampOf, isKeepable, variantOf, sourceOf, ageOf, worthPrefetching */
// What requests and responses mean, without I/O.

/** @typedef {{url: string, headers: [string, string][], uses: number, drops: number}} Habit */
/** @typedef {{saveData?: boolean, battery?: number}} Device */

/** Headers that only a script sets, so that their absence can be seen, and that name nobody. */
const SCRIPT_HEADERS = /^(x-requested-with|x-pjax|x-inertia(-version)?|turbo-frame|hx-[a-z-]+|content-type)$/;
const BROWSER_HEADERS = /^(accept|accept-language|user-agent|upgrade-insecure-requests|save-data|dnt|sec-[a-z-]+)$/;

/** Whether a copy could answer it. Any other header may be a credential, a range or a condition. @param {Request} request */
function isPlainRead(request) {
  const known = [...request.headers.keys()].every((name) => BROWSER_HEADERS.test(name) || SCRIPT_HEADERS.test(name));
  // Without its cookies, a visitor who is logged in would fetch a stranger's view into the shelf.
  return known && request.credentials !== 'omit';
}

/** The same navigation, past the browser's cache. Only for a page known to be shared. @param {Request} request */
function askAgain({ url, headers }) {
  return new Request(url, { headers, cache: 'no-cache', redirect: 'manual' });
}

/** Freshet's members of Cache-Status, the gateway's first. @param {Response} response */
function cacheStatuses(response) {
  return (response.headers.get('Cache-Status') ?? '').split(/\s*,\s*/).filter((member) => /^freshet\b/.test(member));
}

/**
 * Present only on a page that Freshet shares between strangers. A 304 leaves an old stamp in place
 * but replaces Cache-Status, so that has to agree.
 * @param {Response} response
 * @returns {Stamped | undefined}
 */
function stampOf(response) {
  const stamp = /^([0-9a-f]{16})-(\d{1,15})$/.exec(response.headers.get('Freshet-Stamp') ?? '');
  const eurl = response.headers.get('Freshet-EURL') ?? '';
  const shared = /; (hit|stored)\b/.test(cacheStatuses(response).pop() ?? '');
  if (!stamp || !/^[0-9a-f]{16}$/.test(eurl) || !shared || response.redirected) return undefined;
  return { eurl, epoch: stamp[1], counter: Number(stamp[2]), place: response.headers.get('Freshet-Place') ?? '' };
}

/**
 * Only what the server has just vouched for: whatever the browser's own cache or a CDN may give unasked
 * can be stale, and the report that said so has passed.
 * @param {Request} request @param {Response} response
 */
function isKeepable(request, response) {
  const control = response.headers.get('Cache-Control') ?? '';
  return (
    response.status === 200 &&
    ['default', 'no-cache', 'reload'].includes(request.cache) &&
    /(^|,)\s*(no-cache|max-age=0)\s*(,|$)/i.test(control) &&
    !/no-store|private|stale-|s-maxage/i.test(control) &&
    ![...response.headers.keys()].some((name) => /-cache-control$|^surrogate-control$/.test(name))
  );
}

/**
 * The request's values of the headers in Vary; undefined if one of them is hidden from a worker.
 * @param {Request} request @param {string} vary
 */
function variantOf(request, vary) {
  /** Bodies are kept decoded, and a visitor with credentials is served no copy. @type {Record<string, string>} */
  const implied = Object.assign(Object.create(null), {
    'accept-encoding': '',
    authorization: '',
    cookie: '',
    origin: '',
    'accept-language': navigator.languages.join(),
    'user-agent': navigator.userAgent,
  });
  const values = (vary.toLowerCase().match(/[^\s,]+/g) ?? []).map((name) => {
    if (!/^[\w-]+$/.test(name)) return undefined;
    return request.headers.get(name) ?? implied[name] ?? (SCRIPT_HEADERS.test(name) ? '' : undefined);
  });
  return values.includes(undefined) ? undefined : JSON.stringify(values);
}

/** Which machine had the page. @param {Response} response */
function sourceOf(response) {
  const nearestHit = cacheStatuses(response).map((member) => /; hit\b/.test(member)).lastIndexOf(true);
  return nearestHit < 0 ? 'origin' : nearestHit === 0 ? 'gateway' : 'edge';
}

/** A poll's age in milliseconds; NaN if it is garbled. @param {Headers} headers */
function ageOf(headers) {
  const [seconds, exact] = ['Age', 'Freshet-Age-Ms']
    .map((name) => headers.get(name) ?? '0')
    .map((text) => (/^\d{1,9}$/.test(text) ? Number(text) : NaN));
  // Age is the exact figure rounded up. Where it is more, something on the way has added to it.
  return seconds * 1000 - exact < 1000 ? exact : Math.max(seconds * 1000, exact);
}

/**
 * Prefetch by value: pages read more often than they change, the best first, and fewer as the battery runs down.
 * @param {Habit[]} missing @param {Device} device
 */
function worthPrefetching(missing, { saveData, battery = 1 }) {
  const budget = saveData || battery <= 0.2 ? 0 : battery <= 0.3 ? 1 : battery <= 0.5 ? 2 : 4;
  /** @param {Habit} habit */
  const value = (habit) => habit.uses / habit.drops;
  return missing
    .filter((habit) => habit.drops > 0 && value(habit) >= 2)
    .sort((a, b) => value(b) - value(a))
    .slice(0, budget);
}
