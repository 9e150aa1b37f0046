// @ts-check
/* global variantOf */
/* exported Shelf */
// The copies in Cache Storage. One index names them together with the reports' position, and is
// written whole, so whichever index a killed worker leaves behind is true of its own position.

/** @typedef {Stamped & {id: string, url: string, page: boolean, vary: string, variant: string, bytes: number}} Copy */
/** @typedef {{client: string, source: string, wall: number, stale: boolean, stamp?: Stamped}} OpenPage */
/** @typedef {{standing?: Standing, copies?: Copy[], habits?: Habit[], open?: OpenPage[]}} SavedIndex */

const STORAGE_PREFIX = 'freshet-pages-';
/** Raise the number whenever the layout changes: other versions are deleted unread. */
const STORAGE = `${STORAGE_PREFIX}1`;
const INDEX = '/_freshet/index';
const MAX_PAGE_BYTES = 2 << 20;
const MAX_TOTAL_BYTES = 32 << 20;

class Shelf {
  /** @param {Cache} cache @param {SavedIndex} saved @param {number} maxPages */
  constructor(cache, saved, maxPages) {
    this.cache = cache;
    this.maxPages = maxPages;
    this.standing = saved.standing;
    /** The least recently used first. */
    this.copies = saved.copies ?? [];
    this.habits = saved.habits ?? [];
    this.open = saved.open ?? [];
    this.saving = Promise.resolve();
  }

  /** @param {number} maxPages */
  static async load(maxPages) {
    const cache = await caches.open(STORAGE);
    const saved = await (await cache.match(INDEX))?.json().catch(() => undefined);
    const shelf = new Shelf(cache, saved ?? {}, maxPages);
    const named = new Set([INDEX, ...shelf.copies.map((copy) => copy.id)]);
    const orphans = (await cache.keys()).filter((key) => !named.has(new URL(key.url).pathname));
    await Promise.all(orphans.map((key) => cache.delete(key)));
    return shelf;
  }

  /** Deletes Freshet's storage of other versions, or of all. @param {boolean} all */
  static async erase(all) {
    const names = (await caches.keys()).filter((name) => name.startsWith(STORAGE_PREFIX) && (all || name !== STORAGE));
    await Promise.all(names.map((name) => caches.delete(name)));
  }

  /** @param {() => Standing} standing */
  save(standing) {
    const write = () => {
      const { copies, habits, open } = this;
      return this.cache.put(INDEX, new Response(JSON.stringify({ standing: standing(), copies, habits, open })));
    };
    // Without room for the index, the older one stays, and names bodies that are right for it or gone.
    this.saving = this.saving.then(write).catch(() => {});
    return this.saving;
  }

  /** @param {Request} request @param {boolean} page whether it is a navigation */
  find(request, page) {
    const url = request.url.split('#')[0];
    return this.copies.find(
      (copy) => copy.url === url && copy.page === page && copy.variant === variantOf(request, copy.vary),
    );
  }

  /** @param {Copy} copy @param {string} source */
  async read(copy, source) {
    const stored = await this.cache.match(copy.id).catch(() => undefined);
    if (!stored || !this.copies.includes(copy)) return void this.remove((other) => other === copy);
    this.copies = [...this.copies.filter((other) => other !== copy), copy];
    const headers = new Headers(stored.headers);
    headers.append('Cache-Status', `freshet-phone; hit${source === 'offline' ? '; detail=offline' : ''}`);
    return new Response(stored.body, { headers });
  }

  /**
   * Stores a whole body, and lists it if `stillGood` holds once that is done.
   * @param {Request} request @param {boolean} page @param {Response} response @param {Stamped} stamp
   * @param {() => boolean} stillGood
   */
  async add(request, page, response, stamp, stillGood) {
    const vary = response.headers.get('Vary') ?? '';
    const variant = variantOf(request, vary);
    const body = await response.blob();
    if (variant === undefined || body.size > MAX_PAGE_BYTES) return;
    const headers = new Headers(response.headers);
    for (const name of ['Content-Encoding', 'Content-Length']) headers.delete(name);
    const id = `/_freshet/copy/${crypto.randomUUID()}`;
    const put = () => this.cache.put(id, new Response(body, { headers }));
    await put().catch(async () => {
      // The quota is full: give up the older half, and try once more.
      const older = this.copies.slice(0, Math.ceil(this.copies.length / 2));
      await this.remove((copy) => older.includes(copy));
      await put();
    });
    if (!stillGood()) return void (await this.cache.delete(id));
    const replaced = this.find(request, page);
    this.copies.push({ ...stamp, id, url: request.url.split('#')[0], page, vary, variant, bytes: body.size });
    this.remove((copy) => copy === replaced);
    while (this.copies.length > this.maxPages || this.copies.reduce((sum, copy) => sum + copy.bytes, 0) > MAX_TOTAL_BYTES) {
      const [oldest] = this.copies;
      this.remove((copy) => copy === oldest);
    }
  }

  /** Unlists copies at once; their bodies follow. @param {(copy: Copy) => boolean} unwanted */
  remove(unwanted) {
    const gone = this.copies.filter(unwanted);
    this.copies = this.copies.filter((copy) => !gone.includes(copy));
    return Promise.allSettled(gone.map((copy) => this.cache.delete(copy.id)));
  }

  /** Counts a visit to a shared page. @param {Request} request */
  visited(request) {
    const url = request.url.split('#')[0];
    const habit = this.habits.find((known) => known.url === url) ?? { url, headers: [], uses: 0, drops: 0 };
    habit.uses++;
    habit.headers = [...request.headers].filter(([name]) => name === 'accept');
    this.habits = [...this.habits.filter((other) => other !== habit), habit].slice(-this.maxPages);
  }
}
