// @ts-check
// Served in the worker's place under the kill switch. It answers no request, and removes itself.
{
  const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
  const leave = async () => {
    const names = (await caches.keys()).filter((name) => name.startsWith('freshet-pages-'));
    await Promise.all(names.map((name) => caches.delete(name)));
    await scope.registration.unregister();
  };
  scope.addEventListener('install', () => scope.skipWaiting());
  scope.addEventListener('activate', (event) => event.waitUntil(leave()));
}
