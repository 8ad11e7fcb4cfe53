import { describe, expect, it } from 'vitest';
import { CqlError } from '../../../../src/cql/errors';
import { WHOLE_RING } from '../../../../src/worker-engine/data/keys';
import { itemsOf } from '../../../../src/worker-engine/data/rows';
import { Random } from '../../../../src/worker-engine/host/random';
import { loadDecompressor } from '../../../../src/worker-engine/storage/sstable/decompressors';
import { Dumper } from '../../../../src/worker-engine/storage/sstable/dump';
import { tableFromHeaders } from '../../../../src/worker-engine/storage/sstable/header-table';
import { withLevel } from '../../../../src/worker-engine/storage/sstable/statistics-file';
import { verifySSTable } from '../../../../src/worker-engine/storage/sstable/verify';
import { EVERY_ROW, everything, openFolder, pacer, REAL, run, write } from './support';

type Folder = Record<string, Uint8Array>;
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 60);

function damage(bytes: Uint8Array, random: Random): Uint8Array {
  const at = random.below(bytes.length);
  const how = random.below(4);
  if (how === 0) return bytes.slice(0, at);
  const copy = bytes.slice();
  if (how === 1) copy[at] ^= 1 << random.below(8);
  else if (how === 2) copy[at] ^= 1 + random.below(255);
  // A length as large as can be.
  else copy.fill(random.below(2) ? 0xff : 0x7f, at, at + 1 + random.below(9));
  return copy;
}

async function readAll(folder: Folder) {
  const sstable = await openFolder('f', folder);
  const table = tableFromHeaders([sstable.statistics.header], 'ks', 't');
  await run(verifySSTable(sstable, table, pacer));
  return { sstable, table };
}

/** Damages one file at a time. What is not refused by name goes to `survived`. */
async function fuzz(folder: Folder, survived: (read: Awaited<ReturnType<typeof readAll>>) => unknown) {
  const random = new Random(1, Object.values(folder)[0].length);
  const names = Object.keys(folder).filter((name) => name.endsWith('.db') && folder[name].length > 0);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const name = names[random.below(names.length)];
    const read = await readAll({ ...folder, [name]: damage(folder[name], random) }).catch((error) => {
      if (!(error instanceof CqlError)) throw error;
      expect(error.message).toMatch(/^f\/\w\w-1-big-\w+\.\w+ /);
      refused++;
    });
    if (read) await survived(read);
  }
  return refused;
}

describe.each(['scalars', 'collections', 'tombstones', 'counters', 'dropped', 'columns_71', 'keys'])(
  'damage to %s',
  (name) => {
    const paths = Object.keys(REAL).filter((path) => path.startsWith(`${name}/`));
    const folder = Object.fromEntries(paths.map((path) => [path.replace(name, 'f'), REAL[path]]));

    it('is reported with the name of a file, or changes no answer', async () => {
      const whole = await readAll(folder);
      const expected = everything(whole.sstable, whole.table);
      const refused = await fuzz(folder, ({ sstable, table }) => expect(everything(sstable, table)).toEqual(expected));
      expect(refused).toBeGreaterThan(ROUNDS / 2);
    });

    it('with no checksum to catch it, is reported or leaves a file that can be read', async () => {
      const { sstable, table: plain } = await readAll(folder);
      const table = { ...plain, options: { ...plain.options, compression: { enabled: 'false' } } };
      const partitions = () => [...itemsOf(sstable.scan(table, WHOLE_RING, () => EVERY_ROW, null))];
      const { components, statistics } = await write(table, partitions, { blockBytes: 30 });
      const bare = {
        'f/me-1-big-Data.db': components.get('Data.db')!,
        'f/me-1-big-Index.db': components.get('Index.db')!,
        'f/me-1-big-Statistics.db': withLevel({ version: 'me', generation: 1 }, statistics, 0),
      };
      await readAll(bare);
      const refused = await fuzz(bare, async (read) => {
        const dumper = new Dumper(read.sstable, { nowSeconds: 0, rawTimes: false });
        for (const entry of itemsOf(read.sstable.index.at(0))) {
          JSON.parse(await run(dumper.partition(entry, pacer)));
          const backwards = read.sstable.read(read.table, entry.key, { ...EVERY_ROW, reversed: true }, null)!;
          expect([...itemsOf(backwards.rows)].length).toBeLessThan(100);
        }
      });
      expect(refused).toBeGreaterThan(ROUNDS / 3);
    });
  },
);

it.each([
  ['SnappyCompressor', [0xff, 0xff, 0xff, 0xff, 0x07, 0, 0]],
  // A frame that claims 2 GiB, and has one block of one repeated byte.
  ['ZstdCompressor', [0x28, 0xb5, 0x2f, 0xfd, 0xa0, 0xff, 0xff, 0xff, 0x7f, 0x03, 0x00, 0x10, 7]],
])('a %s chunk gets no more memory than a chunk has', async (compressor, stored) => {
  const decompress = (await loadDecompressor(compressor))!;
  expect(decompress(new Uint8Array(stored), 100)?.buffer.byteLength ?? 0).toBeLessThanOrEqual(100);
});
