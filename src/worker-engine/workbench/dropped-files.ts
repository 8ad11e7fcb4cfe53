import { invalid } from '../../cql/errors';
import type { Files } from '../host/files';

/** The files that the user has given to the page, each batch in a folder of its own. */
export class DroppedFiles implements Files {
  private readonly files = new Map<string, Blob>();
  private batches = 0;

  /** Returns the folder. */
  add(files: readonly File[]): string {
    const folder = `dropped/${++this.batches}`;
    for (const file of files) this.files.set(`${folder}/${file.name}`, file);
    return folder;
  }

  /** A bare name stands for the latest file of that name, so that a script written for cqlsh finds it. */
  private resolve(path: string): string | undefined {
    if (this.files.has(path)) return path;
    const name = path.slice(path.lastIndexOf('/') + 1);
    return [...this.files.keys()].findLast((known) => known.endsWith(`/${name}`));
  }

  async list(path: string): Promise<string[]> {
    const folder = path.endsWith('/') ? path : `${path}/`;
    const inside = [...this.files.keys()].filter((known) => known.startsWith(folder));
    return inside.length > 0 ? inside : [this.require(path)[0]];
  }

  async read(path: string): Promise<Uint8Array> {
    return new Uint8Array(await this.require(path)[1].arrayBuffer());
  }

  private require(path: string): [string, Blob] {
    const found = this.resolve(path);
    const file = found && this.files.get(found);
    if (found && file) return [found, file];
    throw invalid(`The page has not been given a file named ${path}.`, {
      hint: 'A page cannot read your disk. Drop the file on it first.',
    });
  }
}
