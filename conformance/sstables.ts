/**
 * Sends SSTables both ways between Cassette and a real Cassandra 5.0:
 *
 *     npx tsx conformance/sstables.ts CASSANDRA [PORT]
 *
 * CASSANDRA is a command that runs the real tools (`CASSANDRA nodetool ...`, `sstabledump`, `sstablemetadata`) and
 * prints the node's data folder (`CASSANDRA data`). The node listens on 127.0.0.1:PORT.
 */
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Client } from 'cassandra-driver';
import { toText } from '../src/cql/bytes';
import { type Engine, openEngine } from '../src/worker-engine';
import { named } from '../src/worker-engine/schema/lookup';
import { fileName } from '../src/worker-engine/storage/sstable/descriptor';
import { type Workload, WORKLOADS } from './sstables-workload';

/** Each database writes into the first, and imports the other's files into the second. */
const [WRITTEN, IMPORTED] = ['sstable_check_written', 'sstable_check_imported'];
/** The lines of sstablemetadata that hang on the clock, an estimate or a layout of our own are left out. */
const COMPARED_METADATA = /^(Partitioner|Bloom|M\w+ timestamp|SSTable \w+ |TTL|\w+ token|Covered|total|Enc|Key|Clu|Is)/;

const [cassandra, port = '9042'] = process.argv.slice(2);
if (!cassandra) {
  console.error('usage: tsx conformance/sstables.ts CASSANDRA [PORT]');
  process.exit(2);
}

interface Database {
  /** The first column of each row, or what a tool printed. */
  run(keyspace: string, cql: string): Promise<string[]>;
}

const tool = (...args: string[]): string => execFileSync(cassandra, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
const filesIn = (folder: string): string[] => readdirSync(folder).map((name) => join(folder, name));

function cassetteDatabase(engine: Engine): Database {
  return {
    async run(keyspace, cql) {
      const { result } = await engine.execute({ cql, keyspace: keyspace || undefined });
      return result.kind === 'rows'
        ? result.rows.map(([json]) => toText(json!))
        : result.kind === 'text'
          ? [result.text]
          : [];
    },
  };
}

function realDatabase(client: Client): Database {
  return {
    async run(keyspace, cql) {
      if (keyspace && client.keyspace !== keyspace) await client.execute(`USE ${keyspace}`);
      return (await client.execute(cql)).rows?.map((row) => row.get(0)) ?? [];
    },
  };
}

async function runAll(database: Database, keyspace: string, statements: readonly string[] = []): Promise<string[][]> {
  const answers = [];
  for (const cql of statements) answers.push(await database.run(keyspace, cql));
  return answers;
}

const answersOf = (database: Database, keyspace: string, { table, queries = [] }: Workload): Promise<string[][]> =>
  runAll(
    database,
    keyspace,
    ['', ...queries].map((query) => `SELECT JSON * FROM ${table} ${query}`),
  );

async function check(name: string, compare: () => Promise<void>): Promise<void> {
  try {
    await compare();
    console.log(`ok      ${name}`);
  } catch (error) {
    console.log(`FAILED  ${name}\n${String(error).slice(0, 1500)}`);
    process.exitCode = 1;
  }
}

/** Writes our table's files where the real tools can read them, and returns the path of Data.db. */
function saveFiles(engine: Engine, table: string, folder: string): string {
  const { schema, nodes } = engine.database.storage;
  const [sstable] = nodes[0].table(named(named(schema.keyspaces, WRITTEN)!.tables, table)!.id).sstables;
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of sstable.components)
    writeFileSync(join(folder, fileName(sstable.descriptor, name)), bytes);
  return join(folder, fileName(sstable.descriptor, 'Data.db'));
}

async function exchange(workload: Workload, engine: Engine, real: Database, scratch: string): Promise<void> {
  const { table, schema, writes, alterations } = workload;
  const ours = cassetteDatabase(engine);
  for (const database of [ours, real]) {
    await runAll(database, WRITTEN, [...schema, ...writes]);
    if (database === ours) await ours.run('', `nodetool flush ${WRITTEN} ${table}`);
    else tool('nodetool', 'flush', WRITTEN, table);
    await runAll(database, WRITTEN, alterations);
    await runAll(database, IMPORTED, [...schema, ...(alterations ?? [])]);
  }
  const expected = await answersOf(real, WRITTEN, workload);
  const ourFolder = join(scratch, WRITTEN, `${table}-${'0'.repeat(32)}`);
  // Afresh each time, since the real sstabledump deletes a summary whose interval is not the default.
  const ourData = (): string => saveFiles(engine, table, ourFolder);

  await check(`${table}: sstabledump reads our file, and prints what ours prints`, async () => {
    deepStrictEqual(await ours.run('', `sstabledump ${WRITTEN}.${table}`), [tool('sstabledump', ourData())]);
  });
  await check(`${table}: so does sstablemetadata`, async () => {
    const lines = (text: string): string[] => text.split('\n').filter((line) => COMPARED_METADATA.test(line));
    const [printed] = await ours.run('', `sstablemetadata ${WRITTEN}.${table}`);
    deepStrictEqual(lines(printed), lines(tool('sstablemetadata', ourData())));
  });
  await check(`${table}: Cassandra imports our file, and returns the same rows`, async () => {
    tool('nodetool', 'import', '--extended-verify', '--copy-data', IMPORTED, table, dirname(ourData()));
    deepStrictEqual(await answersOf(real, IMPORTED, workload), expected);
  });
  await check(`${table}: we import Cassandra's file, and return the same rows`, async () => {
    const tables = filesIn(join(tool('data').trim(), WRITTEN));
    const withData = (folder: string): boolean => filesIn(folder).some((file) => file.endsWith('-Data.db'));
    const folder = tables.find((path) => path.includes(`/${table}-`) && withData(path));
    await ours.run('', `nodetool import ${IMPORTED} ${table} '${folder}'`);
    deepStrictEqual(await answersOf(ours, IMPORTED, workload), expected);
  });
}

const client = new Client({
  contactPoints: [`127.0.0.1:${port}`],
  localDataCenter: 'datacenter1',
  socketOptions: { readTimeout: 60_000 },
});
const real = realDatabase(client);
const engine = await openEngine({ files: { list: async (folder) => filesIn(folder), read: (path) => readFile(path) } });
const scratch = mkdtempSync(join(tmpdir(), 'cassette-sstables-'));
const made: string[] = [];
try {
  for (const keyspace of [WRITTEN, IMPORTED]) {
    const create = `CREATE KEYSPACE ${keyspace} WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1}`;
    for (const database of [cassetteDatabase(engine), real]) await database.run('', create);
    made.push(keyspace);
  }
  for (const workload of WORKLOADS) await exchange(workload, engine, real, scratch);
  await check('Cassandra verifies all our files', async () => {
    tool('nodetool', 'verify', '--force', '--extended-verify', IMPORTED);
  });
} finally {
  for (const keyspace of made) await real.run('', `DROP KEYSPACE ${keyspace}`);
  await client.shutdown();
  rmSync(scratch, { recursive: true });
}
