/** Runs the workload for the database that the message names. Loading its code is part of opening it. */
import { runWorkload } from './workload';

const CONTENDERS = {
  cassette: () => import('./contenders/cassette'),
  'sqlite-wasm': () => import('./contenders/sqlite-wasm'),
  'sql.js': () => import('./contenders/sql-js'),
  pglite: () => import('./contenders/pglite'),
};
export type ContenderName = keyof typeof CONTENDERS;

self.onmessage = ({ data: name }: MessageEvent<ContenderName>): void => {
  runWorkload(async () => (await CONTENDERS[name]()).open).then(
    (timings) => postMessage({ timings }),
    (error: unknown) => postMessage({ error: String(error) }),
  );
};
