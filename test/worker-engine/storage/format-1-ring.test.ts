import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { openEngine } from '../../../src/worker-engine';
import { MemoryDisk } from '../../../src/worker-engine/host/memory-disk';
import { indexKindOf } from '../../../src/worker-engine/indexes/custom';
import { openSearch } from '../search/support';

const letters = { name: 'example.Letters', terms: (value) => [...String(value)], search: (text) => [...text] };
const indexKinds = [indexKindOf(letters)];

const storedDisk = async () =>
  new MemoryDisk(Object.entries(unzipSync(readFileSync(new URL('fixtures/format-1-ring.zip', import.meta.url)))));

async function replayedDisk() {
  const stored = await openSearch({ disk: await storedDisk(), indexKinds });
  const disk = new MemoryDisk();
  await (await openEngine({ disk, indexKinds, now: () => 1_700_000_000_000 })).replay(stored.engine.journal());
  return disk;
}

describe.each([
  ['a stored ring of format 1', storedDisk],
  ['the replay of its journal', replayedDisk],
])('%s', (_, diskOf) => {
  async function open() {
    const s = await openSearch({ disk: await diskOf(), indexKinds });
    expect(s.engine.database.storage.problems).toEqual([]);
    const lines = async (cql, request?) => (await s.rows(cql, request)).map((row) => row.join(' ')).sort();
    const idsOf = async (index, query) => (await s.hits(index, { query })).map(({ _id }) => _id).sort();
    return { ...s, lines, idsOf };
  }

  it('has its rows, view and counters', async () => {
    const { lines } = await open();
    expect(await lines('SELECT rider, n, club, km, laps, gear FROM rides')).toEqual([
      "'mara' 1 'alpine' 42 [1, 2, 3] {'cog': 11}",
      "'omar' 1 'alto' 65 null {'cog': 11}",
    ]);
    expect(await lines('SELECT * FROM by_km')).toEqual(["42 'mara' 1", "65 'omar' 1"]);
    expect(await lines('SELECT n FROM hits')).toEqual(['17']);
  });

  it('has what came of its clock and its seed', async () => {
    const { lines, engine } = await open();
    expect(Math.floor(engine.clock() / 1000)).toBe(1_700_000_000 + 2 * 3600);
    expect(await lines('SELECT k, id, at, writetime(id), brief, ttl(brief) FROM chance')).toEqual([
      '1 deff60e8-c998-4aeb-aad1-dec9e6aefa49 04afc0fa-833b-11ee-8000-000700000000 1700000000000025 null null',
      "2 01905f31-66f5-448e-ab22-ed82d20a626e c8389028-834b-11ee-8000-000700000000 1700007200000004 'lasts' 1000",
    ]);
    expect(await lines('SELECT * FROM people')).toEqual([
      "1 24 'lena.kowalski@example.com'",
      "2 24 'farah.haddad@example.com'",
      "3 22 'sami.weber@example.com'",
    ]);
    expect(await lines(`SELECT "_id", writetime(title) FROM books.book`)).toEqual([
      "'1' 1700000000000036",
      "'2' 1700007200000006",
      "'3' 1700007200000036",
      "'inHBHoSw9t61IfPfA3Qs' 1700007200000008",
    ]);
    expect(await lines('SELECT at FROM logs_1.line')).toEqual([
      'e3aef6f3-e81b-11ed-be9c-bfecd22ee644',
      'ef43d32e-e806-11ed-b725-837f29cde193',
    ]);
  });

  it('has what the driver bound', async () => {
    const { lines } = await open();
    expect(await lines('SELECT k, t, l, writetime(t) FROM bound')).toEqual([
      "1 'Zoë 😀' null 1700007200000021",
      "2 'named' null 12345",
      "3 'batched' [7] 1700007200000024",
      "4 '' null 1700007200000025",
      "5 'swapped' null 1700007200000027",
      "6 'scripted' null 1700007200000029",
    ]);
    expect(await lines('SELECT b, big, d, to_unix_timestamp(at), p FROM bound WHERE k = 1')).toEqual([
      '0x00ff80 4611686018427387904 19.90 1000000000000 {x: 1, y: -2}',
    ]);
  });

  it('answers from every kind of index, before and after a compaction', async () => {
    const s = await open();
    for (const script of ['nodetool verify', 'nodetool flush\nnodetool compact']) {
      await s.run(script);
      for (const where of [
        `club LIKE 'al%'`,
        `place LIKE '%lo'`,
        'start >= 100',
        `note LIKE 'climb hills'`,
        'km > 40',
        `gear['cog'] = 11`,
        `tags CONTAINS 'wet'`,
        `expr(letters, 'ra')`,
      ]) {
        expect(await s.lines(`SELECT rider, n FROM rides WHERE ${where}`), where).toEqual(["'mara' 1", "'omar' 1"]);
      }
      expect(await s.lines('SELECT rider FROM rides ORDER BY route ANN OF [0.9, 0.2] LIMIT 1')).toEqual(["'mara'"]);
    }
  });

  it('has a stopped node, which its hints catch up', async () => {
    const s = await open();
    expect((await s.run('RING')).result.text).toMatch(/slow by 5 ms.*\n +3 \| +down .* 3$/);
    await s.run('RING START 3; RING STOP 1; RING STOP 2');
    expect(await s.lines('SELECT holder FROM seats WHERE seat = 2')).toEqual(["'hinted'"]);
    expect(await s.lines('SELECT n FROM hits')).toEqual(['17']);
    expect(await s.idsOf('books', { match: { title: 'hinted' } })).toEqual(['3']);
  });

  it('finishes the Paxos round that was cut short', async () => {
    const { lines } = await open();
    const holder = 'SELECT holder FROM seats WHERE seat = 3';
    expect(await lines(holder, { consistency: 'QUORUM' })).toEqual([]);
    expect(await lines(holder, { consistency: 'SERIAL' })).toEqual(["'proposed'"]);
  });

  it('finds its documents, flushed or not', async () => {
    const s = await open();
    expect(await s.idsOf('books', { match: { title: 'tape' } })).toEqual(['1', '2', '3', expect.any(String)]);
    const born = (year) => [{ term: { 'authors.name': 'Ada' } }, { term: { 'authors.born': year } }];
    for (const [query, ids] of [
      [{ term: { 'title.raw': 'The Long Tape' } }, ['1']],
      [{ range: { price: { gt: 4.5, lt: 9 } } }, ['2']],
      [{ range: { sold: { gte: '25.01.2023' } } }, ['1']],
      [{ bool: { must: [{ term: { shelf: 'none' } }, { term: { land_code: 'NO' } }] } }, ['2']],
      [{ nested: { path: 'authors', query: { bool: { must: born(1950) } } } }, ['1']],
      [{ nested: { path: 'authors', query: { bool: { must: born(1960) } } } }, []],
    ]) {
      expect(await s.idsOf('books', query), JSON.stringify(query)).toEqual(ids);
    }
    expect((await s.ok('GET /books/book/1'))._source).toMatchObject({ shelf: ['a', 'b'], extra: { any: [1, 'x'] } });
    expect(await s.ok('GET /books/book/2')).toMatchObject({ _version: 2, _source: { price: 5, year: 2005 } });
    expect(await s.ids('logs-1', { query_string: { query: 'zone:north AND timeout' } })).toHaveLength(2);
  });

  it('goes on by its search settings, templates and pipelines', async () => {
    const s = await open();
    expect((await s.ok('GET /_cluster/settings')).persistent).toEqual({ cluster: { drop_on_delete_index: 'true' } });
    expect(await s.failure('POST /books/_search', { size: 51 })).toMatch(/50/);
    await s.ok('PUT /books/book/4', { town_code: 'A B' });
    expect((await s.ok('GET /books/_mapping/book')).books.mappings.book.properties.town_code.type).toBe('keyword');
    await s.ok('POST /logs-2/line', { box: 'db', at: '2023-06-01T00:00:00Z', msg: 'new' });
    expect(await s.lines('SELECT box, to_unix_timestamp(at), msg FROM logs_2.line')).toEqual([
      "'db' 1685577600000 'new'",
    ]);
  });
});
