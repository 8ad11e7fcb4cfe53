/** Has the browser keep this version of the page. Where it will not (plain http, a private window), nothing is lost. */
export async function keepOffline(): Promise<void> {
  await navigator.serviceWorker?.register('./service-worker.js');
}
