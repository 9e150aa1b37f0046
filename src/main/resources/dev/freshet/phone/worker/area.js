// @ts-check
/* global Channel, Phone, ReportClient, decodeRange, isOutside, parseArea, suspects */
/* exported AreaPhone */
// A phone that has been given an area. It hears that area's ranges, which also name the pages without
// a place, and turns to the ordinary reports for as long as it has a page from anywhere else.

/** A range that is older says nothing of a page that is arriving now, unless that page was very slow. */
const RANGE_MATTERS_MS = 30000;

class AreaClient extends ReportClient {
  /** @param {Segment} segment @param {Stamped} page @param {number} counter */
  hits(segment, page, counter) {
    return super.hits(segment, page, counter) || suspects(segment, page, counter);
  }

  /** The next worker may know nothing of areas, so ranges are saved as having named every page. */
  standing() {
    const standing = super.standing();
    const forgotten = { ...this.forgotten };
    for (const { wall, segment } of standing.recent.filter((heard) => heard.segment.range)) {
      forgotten.wall = Math.max(forgotten.wall, wall);
      forgotten.to = Math.max(forgotten.to, segment.to);
    }
    return { ...standing, recent: standing.recent.filter((heard) => !heard.segment.range), forgotten };
  }

  /** The counter from which an ordinary report would cover the ranges heard lately. */
  coverFrom() {
    const { wall } = this.now();
    const ranges = this.recent.filter((heard) => heard.segment.range && wall - heard.wall < RANGE_MATTERS_MS);
    return Math.min(this.counter, ...ranges.map(({ segment }) => segment.from));
  }

  /**
   * An ordinary report takes the place of the ranges that it covers, so that a page from outside can be judged.
   * @param {Poll} poll @param {InvalidationReport} report @param {number} ageMs
   */
  polled(poll, report, ageMs) {
    super.polled(poll, report, ageMs);
    if (report.epoch !== this.epoch || report.segments.some(({ range }) => range)) return;
    const others = this.recent.filter(({ segment }) => !segment.range || segment.from < report.from || segment.to > report.to);
    if (others.length === this.recent.length) return;
    this.recent = others;
    report.segments.forEach((segment) => this.remember(segment));
  }

  /** Ranges are joined only with ranges, and keep their filters. @param {Segment} segment */
  remember(segment) {
    const before = this.recent.at(-1)?.segment;
    if (!before?.range !== !segment.range) return void this.recent.push({ number: ++this.heard, wall: this.now().wall, segment });
    super.remember(segment);
    const joined = this.recent[this.recent.length - 1].segment;
    if (joined !== segment && before?.range && segment.range) {
      joined.range = { area: segment.range.area, patches: [...before.range.patches, ...segment.range.patches] };
    }
  }
}

class AreaChannel extends Channel {
  /**
   * @param {AreaClient} client @param {(answer: Response) => boolean} accept
   * @param {Box} area @param {() => boolean} holdsOutside
   */
  constructor(client, accept, area, holdsOutside) {
    super(client, accept);
    this.client = client;
    this.area = area;
    this.holdsOutside = holdsOutside;
    /** The server has no reports by area. */
    this.unserved = false;
    /** An edge answers polls for ranges, but does not push them. */
    this.unpushed = false;
    this.listensWide = false;
  }

  isWide() {
    return this.unserved || this.holdsOutside();
  }

  /** @param {string} nonce @param {RequestInit} options @returns {Promise<Answer>} */
  async request(nonce, options) {
    if (!this.isWide()) {
      const area = this.area.map((side) => (side / 1e6).toFixed(6)).join();
      const answer = await fetch(`/_freshet/area/${nonce ? 'report' : 'stream'}?area=${area}&${this.query(nonce)}`, options);
      if (answer.status === 501 && !nonce) this.unpushed = true;
      if (answer.status !== 404) return { answer, decode: (bytes) => decodeRange(bytes, this.area) };
      this.unserved = true;
    }
    return super.request(nonce, options);
  }

  /** @param {string} nonce */
  query(nonce) {
    return super.query(nonce, nonce && this.isWide() ? this.client.coverFrom() : undefined);
  }

  /** Each word from a visible page checks that the held connection is of the right kind. */
  listen() {
    if (this.listensWide !== this.isWide()) {
      this.hangUp();
      this.listenAfter = 0;
      this.listensWide = this.isWide();
    }
    if (this.unpushed && !this.listensWide) this.renew();
    else super.listen();
  }

  /** Turns to the ordinary reports for a page from outside, and fetches what the ranges left out since its stamp. @param {Stamped} page */
  async widen(page) {
    if (this.listening) this.listen();
    await this.polling?.done;
    if (this.client.coverFrom() < this.client.counter && page.counter < this.client.counter) await this.poll();
  }
}

class AreaPhone extends Phone {
  /** @param {Shelf} shelf @param {Settings} settings */
  constructor(shelf, settings) {
    super(shelf, settings);
    /** The pages that have arrived, and are not yet kept or refused. @type {Set<Stamped>} */
    this.arriving = new Set();
    const area = parseArea(new URL(location.href).searchParams.get('area') ?? settings.area ?? '');
    if (!area) return;
    const client = new AreaClient(this.client.now, this.client.drop, shelf.standing);
    const holdsOutside = () =>
      [...shelf.copies, ...this.arriving].some((page) => isOutside(area, page)) ||
      shelf.open.some(({ stale, stamp }) => !stale && stamp && isOutside(area, stamp));
    this.client = client;
    this.channel = new AreaChannel(client, this.channel.accept, area, holdsOutside);
  }

  /** @param {Request} request @param {boolean} page */
  keeper(request, page) {
    const keep = super.keeper(request, page);
    /** @param {Response} response @param {Stamped} stamp @param {OpenPage} [open] */
    return (response, stamp, open) => {
      this.arriving.add(stamp);
      return keep(response, stamp, open).finally(() => this.arriving.delete(stamp));
    };
  }

  /**
   * A page from outside calls for the ordinary reports at once: by a range it would seem stale if anything at all had gone.
   * @param {Stamped} stamp @param {boolean} [old]
   */
  async readyFor(stamp, old) {
    if (old) this.arriving.add(stamp);
    await super.readyFor(stamp, old);
    if (this.channel instanceof AreaChannel && isOutside(this.channel.area, stamp)) await this.channel.widen(stamp);
    if (old) this.arriving.delete(stamp);
  }
}
