// @ts-check
/* global Channel, ReportClient, Shelf, askAgain, isKeepable, isPlainRead, sourceOf, stampOf, worthPrefetching */
/* exported Phone, worker */
// Answers requests from the shelf or the network.
//
// A worker cannot see a login's cookie. So only pages that Freshet stamped as shared are kept; each
// poll carries the cookies, and its answer says whether they name somebody; and whatever could have
// been a login or a logout ends trust, so that a poll comes before the next copy.

/** @typedef {{version: string, offline: boolean, prefetch: boolean, listen: boolean, maxPages: number, area?: string}} Settings */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const MAX_OPEN_PAGES = 32;
/** Long enough for the next page to load, so that a navigation does not cost a new connection. */
const HANG_UP_MS = 2000;
/** A gap in the reports ended minutes ago, so it says nothing of a page that was opened this lately. */
const JUST_OPENED_MS = 30000;

class Phone {
  /** @param {Shelf} shelf @param {Settings} settings */
  constructor(shelf, settings) {
    this.shelf = shelf;
    this.settings = settings;
    const now = () => ({ steady: performance.now(), wall: Date.now() });
    this.client = new ReportClient(now, (isStale, gap) => this.drop(isStale, gap), shelf.standing);
    this.channel = new Channel(this.client, (answer) => this.accept(answer));
    this.emptyings = 0;
    this.writes = 0;
    this.personal = false;
    this.retired = false;
    this.updating = false;
    this.prefetching = false;
  }

  /** An unsafe request: nothing is served while it is out, nor afterwards without a new poll. @param {FetchEvent} event */
  async write(event) {
    this.writes++;
    this.empty();
    try {
      return await fetch(event.request);
    } finally {
      this.writes--;
      event.waitUntil(this.empty());
    }
  }

  /** @param {FetchEvent} event */
  async read(event) {
    const { request } = event;
    const page = request.mode === 'navigate';
    const plain = isPlainRead(request) && !this.retired;
    const usable = plain && ['default', 'force-cache'].includes(request.cache);
    if (usable && this.shelf.find(request, page)) {
      await this.channel.renew();
      const local = this.client.trusted() && (await this.serve(event, 'phone'));
      if (local && this.client.trusted() && !this.writes) return local;
    }
    const keep = this.keeper(request, page);
    let response;
    try {
      // The request goes as it is: a rebuilt one would tell the site that a cross-site visit is its own.
      response = await fetch(request);
    } catch (failure) {
      this.client.doubt();
      const marked = this.settings.offline && plain && page && (await this.serve(event, 'offline'));
      if (marked) return marked;
      throw failure;
    }
    // Going back, the browser gives its own copy unasked, however old.
    const unasked = page && plain && request.cache === 'force-cache' && stampOf(response);
    const again = unasked && (await fetch(askAgain(request)).catch(() => undefined));
    if (again) response = again;
    const stamp = stampOf(response);
    if (!stamp && page) this.empty();
    else if (!stamp) this.client.doubt();
    else if (page) this.shelf.visited(request);
    const open = page ? this.opened(event.resultingClientId, sourceOf(response)) : undefined;
    if (open && unasked && !again) open.stale = true;
    event.waitUntil(stamp && plain ? keep(response, stamp, open) : this.save());
    return response;
  }

  /** @param {FetchEvent} event @param {string} source */
  async serve(event, source) {
    const page = event.request.mode === 'navigate';
    const copy = this.shelf.find(event.request, page);
    const response = copy && (await this.shelf.read(copy, source));
    if (response && page) {
      this.shelf.visited(event.request);
      const { eurl, epoch, counter, place } = copy;
      this.opened(event.resultingClientId, source).stamp = { eurl, epoch, counter, place };
    }
    event.waitUntil(this.save());
    return response;
  }

  /** Call as a request leaves; what it returns keeps the response unless something has overtaken it. @param {Request} request @param {boolean} page */
  keeper(request, page) {
    const left = this.client.depart();
    const { emptyings } = this;
    /** @param {Response} response @param {Stamped} stamp @param {OpenPage} [open] */
    return async (response, stamp, open) => {
      const copy = isKeepable(request, response) ? response.clone() : undefined;
      await this.readyFor(stamp);
      if (open && stamp.epoch === this.client.epoch) {
        open.stamp = stamp;
        if (this.client.named(left, stamp)) this.wentStale(open);
      }
      const good = () => this.client.mayKeep(left, stamp) && emptyings === this.emptyings && !this.personal;
      // A body that is cut short, or finds no room, is simply not kept.
      if (copy && good()) await this.shelf.add(request, page, copy, stamp, good).catch(() => {});
      else copy?.body?.cancel();
      await this.save();
    };
  }

  /** Hears what is needed to judge a page. @param {Stamped} stamp @param {boolean} [old] whether it came before the worker did */
  async readyFor(stamp, old) {
    if (old) await this.channel.renew();
    else if (stamp.epoch !== this.client.epoch || this.personal) await this.channel.poll();
  }

  /** A page says that it is there. @param {Client} sender @param {Device & {visible: boolean}} device */
  async heardFrom(sender, device) {
    const open = this.shelf.open.find(({ client }) => client === sender.id) ?? (await this.adopt(sender));
    sender.postMessage({ freshet: { source: open.source, stale: open.stale } });
    if (device.visible && open.source !== 'offline' && !this.personal && this.client.epoch) {
      if (this.settings.listen) this.channel.listen();
      if (this.settings.prefetch) await this.prefetch(device);
    } else {
      await new Promise((resume) => setTimeout(resume, HANG_UP_MS));
      const windows = await worker.clients.matchAll({ type: 'window' });
      if (!windows.some((each) => each.visibilityState === 'visible')) this.channel.hangUp();
    }
  }

  /** A page that loaded before the worker did. The browser's cache knows its headers, at no request. @param {Client} sender */
  async adopt(sender) {
    const left = this.client.depart();
    const cached = await fetch(sender.url, { cache: 'only-if-cached', mode: 'same-origin' }).catch(() => undefined);
    const open = this.opened(sender.id, cached?.ok ? sourceOf(cached) : 'network');
    const stamp = cached && stampOf(cached);
    if (stamp) await this.readyFor(stamp, true);
    if (stamp?.epoch === this.client.epoch) {
      open.stamp = stamp;
      open.stale = this.client.named(left, stamp);
    }
    return open;
  }

  /** @param {Device} device */
  async prefetch(device) {
    if (this.prefetching) return;
    this.prefetching = true;
    const missing = this.shelf.habits.filter(({ url }) => !this.shelf.copies.some((copy) => copy.url === url));
    for (const habit of worthPrefetching(missing, device)) {
      const request = new Request(habit.url, { headers: habit.headers, redirect: 'manual' });
      const keep = this.keeper(request, true);
      const response = await fetch(request).catch(() => undefined);
      const stamp = response && stampOf(response);
      if (stamp) await keep(response, stamp);
      else this.client.doubt();
      // What was fetched in vain is not tried again until it is read again.
      if (!this.shelf.find(request, true)) habit.uses = 0;
    }
    this.prefetching = false;
  }

  /** Whether a poll's answer is for this worker and a stranger. @param {Response} answer */
  accept(answer) {
    const version = answer.headers.get('Freshet-Worker');
    if (version === 'off' || answer.status === 404) this.retire();
    if (this.retired) return false;
    if (version && version !== this.settings.version && !this.updating) this.update();
    const visitor = answer.headers.get('Freshet-Visitor');
    if (visitor) this.personal = visitor !== 'shared';
    if (this.personal) {
      this.empty();
      this.channel.hangUp();
    }
    return visitor === 'shared';
  }

  /** @param {(page: Stamped) => boolean} isStale @param {boolean} [gap] */
  drop(isStale, gap) {
    for (const copy of this.shelf.copies.filter(isStale)) {
      const habit = this.shelf.habits.find(({ url }) => url === copy.url);
      if (habit) habit.drops++;
    }
    const { length } = this.shelf.copies;
    this.shelf.remove(isStale);
    const stale = this.shelf.open.filter(
      (open) => !open.stale && open.stamp && isStale(open.stamp) && !(gap && Date.now() - open.wall < JUST_OPENED_MS),
    );
    stale.forEach((open) => this.wentStale(open));
    if (stale.length || this.shelf.copies.length < length) this.save();
  }

  empty() {
    this.emptyings++;
    this.client.doubt();
    this.shelf.habits = [];
    return Promise.all([this.shelf.remove(() => true), this.save()]);
  }

  /** @param {string} client @param {string} source */
  opened(client, source) {
    /** @type {OpenPage} */
    const open = { client, source, wall: Date.now(), stale: false };
    this.shelf.open = [...this.shelf.open.filter((other) => other.client !== client), open].slice(-MAX_OPEN_PAGES);
    return open;
  }

  /** @param {OpenPage} open */
  async wentStale(open) {
    open.stale = true;
    (await worker.clients.get(open.client))?.postMessage({ freshet: { source: open.source, stale: true } });
  }

  save() {
    return this.shelf.save(() => this.client.standing());
  }

  /** The browser keeps both scripts for an hour, to spare a request on every page. */
  reloadScripts() {
    const reload = (/** @type {string} */ url) => fetch(url, { cache: 'reload' }).then((got) => got.blob());
    return Promise.allSettled([location.href, '/_freshet/page.js'].map(reload));
  }

  async update() {
    this.updating = true;
    await this.reloadScripts();
    await worker.registration.update().catch(() => {});
  }

  /** The kill switch is on, or Freshet has left this site. */
  async retire() {
    this.retired = this.personal = true;
    this.channel.hangUp();
    await Promise.all([this.empty(), this.reloadScripts()]);
    // In this order, since the browser may stop a worker as soon as it is unregistered.
    await Shelf.erase(true).finally(() => worker.registration.unregister());
  }
}
