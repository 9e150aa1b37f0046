// @ts-check
// Registers Freshet's worker, and tells the page where it came from and when it goes stale.
(() => {
  const WORKER = new URL('/_freshet/worker.js', location.href).href;
  /** Also keeps the worker, and so its held connection, alive. */
  const GREETING_MS = 10000;
  /** Lets a site's own worker, which is usually registered on load, go first. */
  const REGISTER_DELAY_MS = 1000;

  const scope = /** @type {any} */ (window);
  const device = /** @type {any} */ (navigator);
  const workers = navigator.serviceWorker;
  if (scope.freshet) return;
  /** @type {{source: string | undefined, stale: boolean}} */
  const state = (scope.freshet = { source: undefined, stale: false });
  const root = document.documentElement;

  /** @param {{source: string, stale: boolean}} news */
  function learn({ source, stale }) {
    if (!state.source) {
      root.dataset.freshetSource = state.source = source;
      if (announce('freshet:source') && source === 'offline') markOffline();
    }
    if (stale && !state.stale) {
      state.stale = true;
      root.dataset.freshetStale = '';
      announce('freshet:stale');
    }
  }

  /** @param {string} name */
  function announce(name) {
    return document.dispatchEvent(new CustomEvent(name, { detail: { ...state }, bubbles: true, cancelable: true }));
  }

  function markOffline() {
    const note = document.createElement('div');
    note.id = 'freshet-offline';
    note.setAttribute('role', 'status');
    note.textContent = 'You are offline. This is a saved copy, and may be out of date.';
    note.style.cssText =
      'position:fixed;inset:auto 0 0;z-index:2147483647;padding:.6em;background:#222;color:#fff;font:14px sans-serif;text-align:center';
    root.append(note);
  }

  async function greet() {
    if (!workers.controller || !isOurWorker(workers.controller)) return;
    const battery = await device.getBattery?.().catch(() => undefined);
    workers.controller?.postMessage({
      freshet: {
        visible: !document.hidden,
        saveData: device.connection?.saveData,
        battery: battery && !battery.charging ? battery.level : undefined,
      },
    });
  }

  /** @param {ServiceWorker} worker */
  function isOurWorker({ scriptURL }) {
    return scriptURL.split('?')[0] === WORKER;
  }

  /** The worker's address holds its area, so that lasts until a page names another. @param {ServiceWorkerRegistration} [registration] */
  async function install(registration) {
    const area = root.dataset.freshetArea;
    const present = (registration?.installing ?? registration?.waiting ?? registration?.active)?.scriptURL;
    const wanted = area ? `${WORKER}?area=${encodeURIComponent(area)}` : area === '' ? WORKER : (present ?? WORKER);
    if (wanted !== present) await workers.register(wanted, { scope: '/', updateViaCache: 'all' });
  }

  /** @param {ServiceWorkerRegistration} registration */
  function isOurs({ installing, waiting, active }) {
    return [installing, waiting, active].every((each) => !each || isOurWorker(each));
  }

  /** Beside another worker ours would miss logins and writes, so it stays away or leaves. */
  async function register() {
    const registrations = await workers.getRegistrations();
    if (registrations.every(isOurs)) {
      await install(registrations[0]);
      if (!workers.controller && registrations.some(({ active }) => active)) learn({ source: 'network', stale: false });
      return;
    }
    learn({ source: 'network', stale: false });
    await Promise.all(registrations.filter(isOurs).map((ours) => ours.unregister()));
    const names = (await caches.keys()).filter((name) => name.startsWith('freshet-pages-'));
    await Promise.all(names.map((name) => caches.delete(name)));
  }

  if (!workers) return learn({ source: 'network', stale: false });
  workers.addEventListener('message', ({ data }) => data?.freshet && learn(data.freshet));
  workers.addEventListener('controllerchange', greet);
  workers.startMessages();
  document.addEventListener('visibilitychange', greet);
  setInterval(() => document.hidden || greet(), GREETING_MS);
  greet();

  const registerSoon = () =>
    setTimeout(() => register().catch(() => learn({ source: 'network', stale: false })), REGISTER_DELAY_MS);
  new MutationObserver(registerSoon).observe(root, { attributeFilter: ['data-freshet-area'] });
  if (document.readyState === 'complete') registerSoon();
  else addEventListener('load', registerSoon);
})();
