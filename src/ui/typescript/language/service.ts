import { type Remote, wrap } from 'comlink';
import type { Checker, compile } from './compiler';

type Service = Checker & { compile: typeof compile };
type Asked = { [Name in keyof Service]: (...args: Parameters<Service[Name]>) => Promise<ReturnType<Service[Name]>> };

/** The compiler takes a second to start, so a page keeps the one that it has. */
const services = new WeakMap<Document, Asked>();

export function languageService(): Asked {
  const known = services.get(document);
  if (known) return known;
  const worker = new Worker(new URL('./typescript.worker.ts', import.meta.url), { type: 'module' });
  const remote: Remote<Service> = wrap(worker);
  const failure = new Promise<never>((_, reject) => {
    worker.onerror = (): void => {
      services.delete(document);
      reject(new Error('The TypeScript compiler could not be fetched.'));
    };
  });
  const service: Asked = {
    compile: (text) => Promise.race([remote.compile(text), failure]),
    problems: (text) => Promise.race([remote.problems(text), failure]),
    completions: (text, at) => Promise.race([remote.completions(text, at), failure]),
    hover: (text, at) => Promise.race([remote.hover(text, at), failure]),
  };
  services.set(document, service);
  return service;
}
