import { invalid } from '../../cql/errors';
import type { Files } from '../host/files';
import type { DataFile, FileAccess, FileWriter, ScriptFile } from '../shell/outcome';

/** The files that the user has given to the page, each batch in a folder of its own. */
export class DroppedFiles implements Files, FileAccess {
  readonly guardsFormulas = true;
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

  async readScript(name: string): Promise<ScriptFile> {
    const { decodeScript } = await import('../../cql/script/decode');
    return { name, text: decodeScript(await this.read(name), name) };
  }

  async open(name: string): Promise<DataFile[]> {
    return [{ name, size: this.require(name)[1].size, bytes: () => this.read(name) }];
  }

  /** The file can then be read like a dropped one. It reaches the user's disk only if they download it. */
  async create(path: string): Promise<FileWriter> {
    const name = path.slice(path.lastIndexOf('/') + 1);
    const parts: Blob[] = [];
    return {
      write: async (text) => void parts.push(new Blob([text])),
      finish: async () => {
        const blob = new Blob(parts);
        this.files.delete(`written/${name}`);
        this.files.set(`written/${name}`, blob);
        return { name, blob };
      },
      abandon: async () => undefined,
    };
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
