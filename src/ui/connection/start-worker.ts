// Only the worker's address is imported, and none of its code.
// oxlint-disable-next-line no-restricted-imports
import address from '../../worker-engine/worker.ts?worker&url';

/**
 * A sandboxed frame has no origin, and may start a worker only from a blob. That one imports the engine, and holds
 * the messages that come meanwhile.
 */
const loaderOf = (url: string): string => `const early = [];
onmessage = (event) => early.push(event);
import(${JSON.stringify(url)}).then(() => {
  onmessage = null;
  for (const { data, ports } of early) dispatchEvent(new MessageEvent('message', { data, ports: [...ports] }));
}, reportError);`;

export function startWorker(): Worker {
  const url = new URL(address, location.href).href;
  if (origin !== 'null') return new Worker(url, { type: 'module' });
  return new Worker(URL.createObjectURL(new Blob([loaderOf(url)], { type: 'text/javascript' })));
}
