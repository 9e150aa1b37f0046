// @ts-check
/* global invalidates */
/* exported ReportClient */
// Decides what may be kept and served, without I/O. The Java twin has the same name.

/** @typedef {{steady: number, wall: number}} Moment */
/** @typedef {{eurl: string, epoch: string, counter: number, place?: string}} Stamped its place is the header's text, which is 'none' if it has none */
/** @typedef {{at: Moment, number: number, epoch: string, counter: number}} Poll */
/** @typedef {{at: Moment, heard: number}} Departure */
/** @typedef {{number: number, wall: number, segment: Segment}} Heard */
/** @typedef {{epoch: string, counter: number, recent: Heard[], forgotten?: {wall: number, to: number}}} Standing */

const TRUST_MS = 5000;
const UPSTREAM_LAG_MS = 10000;
const MAX_RECENT_SEGMENTS = 256;

class ReportClient {
  /**
   * Trust is never saved: a restarted worker cannot know how long it was gone.
   * @param {() => Moment} now
   * @param {(isStale: (page: Stamped) => boolean, gap?: boolean) => void} drop after a gap, pages are only unproven
   * @param {Standing} [saved]
   */
  constructor(now, drop, saved) {
    this.now = now;
    this.drop = drop;
    this.epoch = saved?.epoch ?? '';
    this.counter = saved?.counter ?? 0;
    this.recent = (saved?.recent ?? []).map((heard) => ({ ...heard, number: 0 }));
    /** The last segment that was let go for want of room. It counts as having named every page. */
    this.forgotten = saved?.forgotten ?? { wall: 0, to: 0 };
    this.heard = 0;
    /** Requests that left before this many segments were heard can be checked only from `blindBelow` up. */
    this.blindUntil = 0;
    this.blindBelow = 0;
    this.asked = 0;
    this.settled = 0;
    /** @type {{at: Moment, left: number} | undefined} */
    this.trust = undefined;
  }

  /** @returns {Standing} */
  standing() {
    const { wall } = this.now();
    const recent = this.recent.filter((heard) => Math.abs(wall - heard.wall) < UPSTREAM_LAG_MS);
    return { epoch: this.epoch, counter: this.counter, recent, forgotten: this.forgotten };
  }

  /** The steady clock may stand still in sleep and the wall clock may jump, so either can end trust, for good. */
  trusted() {
    if (!this.trust) return false;
    const now = this.now();
    const steady = now.steady - this.trust.at.steady;
    const wall = now.wall - this.trust.at.wall;
    if (Math.max(steady, wall) >= this.trust.left || Math.abs(steady - wall) > 500) this.trust = undefined;
    return this.trust !== undefined;
  }

  /** Ends trust, and makes sure that no poll already out can bring it back. */
  doubt() {
    this.trust = undefined;
    this.settled = this.asked;
  }

  /** @returns {Poll} */
  ask() {
    return { at: this.now(), number: ++this.asked, epoch: this.epoch, counter: this.counter };
  }

  /** @param {Poll} poll @param {InvalidationReport} report @param {number} ageMs */
  polled(poll, report, ageMs) {
    const behind = report.epoch === poll.epoch && report.to < poll.counter;
    if (poll.number <= this.settled || behind || !(ageMs >= 0)) return;
    this.settled = poll.number;
    this.follow(report);
    if (this.counter < report.from) this.skipTo(report.from);
    this.apply(report);
    this.trust = { at: poll.at, left: TRUST_MS - ageMs };
  }

  /** A report that came unasked drops copies, and vouches for none. @param {InvalidationReport} report */
  pushed(report) {
    if (report.epoch !== this.epoch) this.doubt();
    this.follow(report);
    if (this.counter < report.from) this.trust = undefined;
    this.apply(report);
  }

  /** Call just before a page is requested. @returns {Departure} */
  depart() {
    return { at: this.now(), heard: this.heard };
  }

  /**
   * Checks a page that has arrived against the reports since it left, and those just before, which an
   * edge behind a load balancer may not have had yet.
   * @param {Departure} left @param {Stamped} page
   */
  mayKeep(left, page) {
    const blind = left.heard < this.blindUntil && page.counter < this.blindBelow;
    const forgotten = Math.abs(left.at.wall - this.forgotten.wall) < UPSTREAM_LAG_MS && page.counter < this.forgotten.to;
    return page.epoch === this.epoch && !blind && !forgotten && !this.named(left, page);
  }

  /** Whether a report is known to have overtaken a page. @param {Departure} left @param {Stamped} page */
  named(left, page) {
    return this.recent.some(
      ({ number, wall, segment }) =>
        (number > left.heard || Math.abs(left.at.wall - wall) < UPSTREAM_LAG_MS) &&
        this.hits(segment, page, page.counter),
    );
  }

  /** Whether a copy that was good at `counter` must go. @param {Segment} segment @param {Stamped} page @param {number} counter */
  hits(segment, page, counter) {
    return invalidates(segment, page.eurl, counter);
  }

  /** @param {InvalidationReport} report */
  follow(report) {
    if (report.epoch === this.epoch) return;
    this.epoch = report.epoch;
    this.recent = [];
    this.blindBelow = 0;
    this.forgotten = { wall: 0, to: 0 };
    this.drop(() => true);
    this.skipTo(report.from);
  }

  /** @param {number} counter */
  skipTo(counter) {
    this.drop((page) => page.counter < counter, true);
    this.counter = counter;
    this.loseSight(++this.heard, counter);
  }

  /** @param {InvalidationReport} report */
  apply(report) {
    const known = this.counter;
    for (const segment of report.segments.filter(({ to }) => to > known)) {
      this.drop((page) => this.hits(segment, page, Math.max(page.counter, known)));
      this.remember(segment);
    }
    for (const old of this.recent.splice(0, this.recent.length - MAX_RECENT_SEGMENTS)) {
      this.loseSight(old.number, old.segment.to);
      this.forgotten = { wall: old.wall, to: Math.max(this.forgotten.to, old.segment.to) };
    }
    if (report.from <= known) this.counter = Math.max(known, report.to);
  }

  /** Those of one second are joined, so that a busy site's pushes do not crowd each other out. @param {Segment} segment */
  remember(segment) {
    const { wall } = this.now();
    const last = this.recent.at(-1);
    if (last?.segment.to === segment.from && last.segment.keyBits === segment.keyBits && (last.wall / 1000) >>> 0 === (wall / 1000) >>> 0) {
      const { from, dropBefore, gone } = last.segment;
      this.recent.pop();
      segment = { ...segment, from, dropBefore: Math.max(dropBefore, segment.dropBefore), gone: { ...gone, ...segment.gone } };
    }
    this.recent.push({ number: ++this.heard, wall, segment });
  }

  /** @param {number} number @param {number} counter */
  loseSight(number, counter) {
    this.blindUntil = Math.max(this.blindUntil, number);
    this.blindBelow = Math.max(this.blindBelow, counter);
  }
}
