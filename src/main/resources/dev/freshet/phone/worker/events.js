// @ts-check
/* global AreaPhone, Phone, Shelf, worker */
// The worker's entry. Freshet serves this directory as one script, after a line that sets FRESHET.
// Only a worker that has been given an area gets range.js and area.js.

/** @type {Settings} */
const settings = /** @type {any} */ (self).FRESHET;

/** Without storage there is no phone, and every request goes to the network. */
const started = Shelf.load(settings.maxPages).then(
  (shelf) => new (typeof AreaPhone === 'function' ? AreaPhone : Phone)(shelf, settings),
  () => undefined,
);

worker.addEventListener('install', () => worker.skipWaiting());

worker.addEventListener('activate', (event) => {
  event.waitUntil(Promise.all([Shelf.erase(false), worker.clients.claim()]));
});

worker.addEventListener('fetch', (event) => {
  const { request } = event;
  const url = new URL(request.url);
  const unsafe = !['GET', 'HEAD', 'OPTIONS'].includes(request.method);
  if (url.origin !== location.origin) {
    // Another host of the same site can set this one's cookies.
    if (unsafe) event.waitUntil(started.then((phone) => phone?.client.doubt()));
  } else if (unsafe) {
    event.respondWith(started.then((phone) => phone?.write(event) ?? fetch(request)));
  } else if (request.method === 'GET' && isPageOrData(request) && !url.pathname.startsWith('/_freshet/')) {
    event.respondWith(started.then((phone) => phone?.read(event) ?? fetch(request)));
  }
});

worker.addEventListener('message', (event) => {
  const { source, data } = event;
  if (data?.freshet && source instanceof Client) {
    event.waitUntil(started.then((phone) => phone?.heardFrom(source, data.freshet)));
  }
});

/** Images, styles, scripts and event streams are left to the browser. @param {Request} request */
function isPageOrData(request) {
  return request.mode === 'navigate' || (!request.destination && request.headers.get('Accept') !== 'text/event-stream');
}
