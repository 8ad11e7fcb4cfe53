import { buildIfStale, DIST } from '../../scripts/fresh-build';
import { servePage } from '../../src/cli/serve-page';

/** Serves the built page on a free port, for as long as the tests run. */
export default async function serve() {
  buildIfStale();
  const server = await servePage(DIST, 0);
  process.env.CASSETTE_URL = `http://127.0.0.1:${server.port}/`;
  return () => server.close();
}
