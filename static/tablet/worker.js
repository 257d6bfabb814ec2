// The service worker: keeps the app's own files, and nothing else. The server puts
// `const RELEASE = { version, files }` in front of this.

const PREFIX = `slewlog ${registration.scope} `;
const CACHE = PREFIX + RELEASE.version;

async function download(url) {
  const isOurs = (response) => response.ok && response.headers.get("X-Slewlog-App") === RELEASE.version;
  let response = await fetch(url); // the page has just put most files in the browser's cache
  if (!isOurs(response)) response = await fetch(url, { cache: "reload" });
  if (!isOurs(response)) throw new Error(`${url} is not of version ${RELEASE.version}.`);
  // Read at once: an unread body would keep its connection from the other files.
  return [url, new Response(await response.blob(), { headers: response.headers })];
}

async function install() {
  const files = await Promise.all(RELEASE.files.map(download));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(([url, response]) => cache.put(url, response)));
  await skipWaiting();
}

async function activate() {
  // The version before stays, for a page that was loading it at this moment.
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await clients.claim();
}

async function answer(request) {
  const [url] = request.url.split("?"); // with `ignoreSearch`, a browser reads the whole cache each time
  const own = await caches.match(url, { ignoreVary: true, cacheName: CACHE });
  return own ?? (await caches.match(url, { ignoreVary: true })) ?? fetch(request);
}

/** A browser short of space may drop files and leave the worker. Fetches them again if it can. */
async function countMissing() {
  const cache = await caches.open(CACHE);
  const kept = new Set((await cache.keys()).map(({ url }) => url));
  const lost = RELEASE.files.filter((url) => !kept.has(new URL(url, location).href));
  const outcomes = await Promise.allSettled(lost.map(async (url) => cache.put(...(await download(url)))));
  return outcomes.filter(({ status }) => status === "rejected").length;
}

addEventListener("message", (event) =>
  event.waitUntil(countMissing().then((filesMissing) => event.source.postMessage({ filesMissing }))),
);
addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("fetch", (event) => {
  const { method, url } = event.request;
  if (method === "GET" && url.startsWith(registration.scope)) event.respondWith(answer(event.request));
});
