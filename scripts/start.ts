/** `npm start [-- --port N]`: builds the page if it has to, and serves it on loopback. */
import { parseArgs } from 'node:util';
import { DEFAULT_PAGE_PORT } from '../src/cli/arguments';
import { type Listening, LOOPBACK } from '../src/cli/listen';
import { servePage } from '../src/cli/serve-page';
import { buildIfStale, DIST } from './fresh-build';

/** A browser keeps databases by address, so another port is a last resort. */
const serveOnDefault = (): Promise<Listening> =>
  servePage(DIST, DEFAULT_PAGE_PORT).catch(() => {
    console.log(`Port ${DEFAULT_PAGE_PORT} is taken. Databases saved at that address will not show at this one.`);
    return servePage(DIST, 0);
  });

try {
  const { port } = parseArgs({ options: { port: { type: 'string' } } }).values;
  buildIfStale();
  const server = await (port === undefined ? serveOnDefault() : servePage(DIST, Number(port)));
  console.log(`Cassette is at http://${LOOPBACK}:${server.port}/`);
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
