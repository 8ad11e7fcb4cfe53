/** Fetches SSTables from the user's files: a folder, one Data.db with its siblings, or a zip. */
import { type CqlError, invalid } from '../../../cql/errors';
import type { Files } from '../../host/files';
import { type Task, wait } from '../../host/task';
import type { ExecutionContext } from '../../query/statement';
import type { Components } from '../../storage/contracts';
import { formatSize } from '../../storage/sizes';
import { type ForeignSSTable, groupFiles, openForeign } from '../../storage/sstable/foreign';
import type { SSTable } from '../../storage/sstable/sstable';

const tooLarge = (path: string, limit: number): CqlError =>
  invalid(`The files in ${path} come to more than the ${formatSize(limit)} that a database can hold.`);

function* reading<T>(path: string, work: Promise<T>): Task<T> {
  try {
    return yield* wait(work);
  } catch (error) {
    throw invalid(`Cannot read ${path}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

/** The inside of a zip, as files whose paths start with the zip's own. */
function* openZip(path: string, files: Files, limit: number): Task<Files> {
  const { unzipSync } = yield* wait(import('fflate'));
  const archive = yield* reading(path, files.read(path));
  let total = 0;
  let entries: Record<string, Uint8Array>;
  try {
    entries = unzipSync(archive, { filter: (entry) => (total += Math.max(entry.size, entry.originalSize)) <= limit });
  } catch {
    throw invalid(`${path} is not a whole zip.`);
  }
  if (total > limit) throw tooLarge(path, limit);
  const inside = new Map(Object.entries(entries).map(([name, bytes]) => [`${path}/${name}`, bytes]));
  return { list: async () => [...inside.keys()], read: async (name) => inside.get(name)! };
}

/** A table's folder also holds its snapshots and backups, which repeat its data. */
function withoutCopies(found: readonly ForeignSSTable[], root: string): readonly ForeignSSTable[] {
  const own = found.filter(
    ({ descriptor }) => !/[/\\](snapshots|backups)[/\\]/.test(descriptor.prefix!.replace(root, '/')),
  );
  return own.length > 0 ? own : found;
}

export function* fetchSSTables(path: string, context: ExecutionContext): Task<SSTable[]> {
  const { files, storage } = context.database;
  if (!files) throw invalid(`Cannot read ${path}: this database has no access to files.`);
  const limit = storage.settings.sizeLimit;
  const [, folder, prefix] = /^(.*[/\\])?([^/\\]+-)Data\.db$/.exec(path) ?? [];
  const root = prefix ? (folder ?? '.') : path;
  const paths = yield* reading(path, files.list(root));

  const sources = [{ files, paths }];
  for (const zip of prefix ? [] : paths.filter((name) => /\.zip$/i.test(name))) {
    const inside = yield* openZip(zip, files, limit);
    sources.push({ files: inside, paths: yield* wait(inside.list(zip)) });
  }
  const sstables: SSTable[] = [];
  let total = 0;
  for (const source of sources) {
    const wanted = source.paths.filter((name) => !prefix || name.split(/[/\\]/).at(-1)!.startsWith(prefix));
    for (const { descriptor, paths: parts } of withoutCopies(groupFiles(wanted, root), root)) {
      const components: Components = new Map();
      for (const [component, name] of parts) {
        const bytes = yield* reading(name, source.files.read(name));
        if ((total += bytes.length) > limit) throw tooLarge(path, limit);
        components.set(component, bytes);
      }
      sstables.push(yield* openForeign(descriptor, components, context.pacer));
    }
  }
  if (sstables.length > 0) return sstables;
  throw invalid(`There are no SSTables in ${path}.`, {
    hint: 'An SSTable is several files, such as nb-1-big-Data.db, nb-1-big-Index.db and nb-1-big-Statistics.db.',
  });
}
