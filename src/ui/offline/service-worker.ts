/**
 * Keeps one whole version of the page, in a cache of its own. The name of each file under assets/ holds a hash of its
 * content, so a page can only ever get its own version's chunks. index.html comes from the network when there is one.
 * A new version takes over once all of it is stored; the old one is dropped when no open tab can be using it.
 */
declare const BUILD: { readonly version: string; readonly entry: string; readonly files: readonly string[] };

interface WorkerEvent extends Event {
  readonly request: Request;
  readonly resultingClientId: string;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

/** TypeScript cannot load the types of a worker beside those of the DOM. */
const worker = self as unknown as {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void>; matchAll(options: object): Promise<{ id: string; url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const PATIENCE_MILLIS = 3000;
const { scope } = worker.registration;
/** Other copies of Cassette may be served from other paths of this origin. */
const FAMILY = `cassette ${scope} `;
const CACHE = FAMILY + BUILD.version;

async function store(cache: Cache, file: string): Promise<void> {
  const isHashed = file.startsWith('assets/');
  const known = isHashed ? await caches.match(scope + file, { ignoreVary: true }) : undefined;
  const response = known ?? (await fetch(scope + file, { cache: isHashed ? 'default' : 'reload' }));
  if (!response.ok) throw new Error(`${file} could not be fetched.`);
  if (file === '' && !(await response.clone().text()).includes(BUILD.entry))
    throw new Error('The server has another version by now.');
  await cache.put(scope + file, response);
}

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  // One at a time, so that the page's own requests never wait behind these.
  for (const file of BUILD.files) await store(cache, file);
  await worker.skipWaiting();
}

async function dropOldVersions(arriving: string): Promise<void> {
  const tabs = await worker.clients.matchAll({ type: 'window', includeUncontrolled: true });
  if (tabs.some(({ id, url }) => id !== arriving && url.startsWith(scope))) return;
  // Caches are listed oldest first, and a later one may be on its way in.
  const names = (await caches.keys()).filter((name) => name.startsWith(FAMILY));
  for (const name of names.slice(0, Math.max(0, names.indexOf(CACHE)))) await caches.delete(name);
}

async function storedFirst(request: Request): Promise<Response> {
  return (await caches.match(request.url, { ignoreVary: true })) ?? fetch(request);
}

async function networkFirst(request: Request, file: string): Promise<Response> {
  const stored = await caches.match(scope + file, { cacheName: CACHE, ignoreVary: true });
  if (!stored) return fetch(request);
  const fresh = fetch(request).then(
    (response) => (response.status >= 500 ? stored : response),
    () => stored,
  );
  return Promise.race([fresh, new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MILLIS, stored))]);
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(scope)) return;
  const file = request.url
    .slice(scope.length)
    .replace(/[?#].*/s, '')
    .replace(/^index\.html$/, '');
  if (file.startsWith('assets/')) return event.respondWith(storedFirst(request));
  if (!BUILD.files.includes(file)) return;
  event.respondWith(networkFirst(request, file));
  // A tab that is being reloaded is still listed for a moment.
  const settled = new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLIS));
  if (file === '') event.waitUntil(settled.then(() => dropOldVersions(event.resultingClientId)));
});
