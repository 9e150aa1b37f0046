// @ts-check
/* global decodeReport, ageOf */
/* exported Channel */
// Gets reports to the client: by polls, which give trust, and by a held connection, which does not.

/** @typedef {{answer: Response, decode: (bytes: Uint8Array) => InvalidationReport}} Answer */

const POLL_TIMEOUT_MS = 3000;
const RETRY_MS = 2000;
/** A little over the longest report, in Base64. */
const MAX_EVENT_CHARS = 3 << 20;

/** The names of the cookies that a script can see, where a worker may ask. A new one may be a login. */
async function cookieNames() {
  /** @type {{name: string}[]} */
  const cookies = (await /** @type {any} */ (self).cookieStore?.getAll().catch(() => [])) ?? [];
  return cookies.map(({ name }) => name).sort().join();
}

class Channel {
  /**
   * @param {ReportClient} client
   * @param {(answer: Response) => boolean} accept sees each answer to a poll, and says whether it may give trust
   */
  constructor(client, accept) {
    this.client = client;
    this.accept = accept;
    this.cookies = '';
    this.pollAfter = 0;
    this.listenAfter = 0;
    /** @type {{number: number, done: Promise<void>} | undefined} */
    this.polling = undefined;
    /** @type {AbortController | undefined} */
    this.listening = undefined;
  }

  /** Polls if trust has run out. */
  async renew() {
    if (this.client.trusted() && this.cookies !== (await cookieNames())) this.client.doubt();
    if (!this.client.trusted()) await this.poll();
  }

  /** Callers share a poll. After a failure pages go straight to the network for a while. */
  async poll() {
    if (performance.now() < this.pollAfter) return;
    if (!this.polling || this.polling.number <= this.client.settled) {
      const poll = this.client.ask();
      const done = this.exchange(poll)
        .catch(() => void (this.pollAfter = performance.now() + RETRY_MS))
        .finally(() => this.polling?.done === done && (this.polling = undefined));
      this.polling = { number: poll.number, done };
    }
    await this.polling.done;
  }

  /** @param {Poll} poll */
  async exchange(poll) {
    const nonce = crypto.randomUUID().slice(0, 8);
    const cookies = await cookieNames();
    const { answer, decode } = await this.request(nonce, {
      cache: 'no-store',
      redirect: 'error',
      referrerPolicy: 'no-referrer',
      signal: AbortSignal.timeout(POLL_TIMEOUT_MS),
    });
    const accepted = this.accept(answer);
    if (!answer.ok || answer.headers.get('Freshet-Nonce') !== nonce) throw new Error('Not an answer to this poll');
    const report = decode(new Uint8Array(await answer.arrayBuffer()));
    if (!accepted) return;
    this.cookies = cookies;
    this.client.polled(poll, report, ageOf(answer.headers));
  }

  listen() {
    if (this.listening || performance.now() < this.listenAfter) return;
    const listening = (this.listening = new AbortController());
    this.listenAfter = performance.now() + RETRY_MS;
    // However it ends, the next word from a visible page opens another.
    const ended = () => this.listening === listening && this.hangUp();
    this.receive(listening.signal).then(ended, ended);
  }

  hangUp() {
    this.listening?.abort();
    this.listening = undefined;
  }

  /** @param {AbortSignal} signal */
  async receive(signal) {
    const { answer, decode } = await this.request('', { cache: 'no-store', signal });
    if (!answer.ok || !answer.body) return;
    const reader = answer.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = ''; rest.length < MAX_EVENT_CHARS; ) {
      const { value } = await reader.read();
      if (value === undefined) return;
      const events = (rest + value).split('\n\n');
      rest = events.pop() ?? '';
      for (const event of events) {
        const report = decode(Uint8Array.from(atob(event.slice('data: '.length)), (c) => c.charCodeAt(0)));
        this.client.pushed(report);
        // Only a poll crosses a gap, in which an open page may have gone.
        if (this.client.counter < report.from) await this.poll();
      }
    }
  }

  /** Sends a poll, or without a nonce opens the held connection. @param {string} nonce @param {RequestInit} options @returns {Promise<Answer>} */
  async request(nonce, options) {
    const answer = await fetch(`/_freshet/report${nonce ? '' : '/stream'}?${this.query(nonce)}`, options);
    return { answer, decode: decodeReport };
  }

  /** @param {string} nonce */
  query(nonce, since = this.client.counter) {
    const { epoch } = this.client;
    return `coding=compact${epoch && `&since=${epoch}-${since}`}${nonce && `&nonce=${nonce}`}`;
  }
}
