/** What the rest of the engine saves with a database: documents, which are replaced, and logs, which grow. */
import type { AppendLog, Documents } from './contracts';

/** What changed since the last time this was taken; or, with `whole`, everything. */
export interface NoteChanges {
  readonly whole: boolean;
  /** A name alone removes the document. */
  readonly documents: readonly (readonly [name: string, value?: unknown])[];
  /** The entries that follow the first `kept`. */
  readonly logs: readonly (readonly [name: string, kept: number, entries: readonly string[]])[];
}

class Log implements AppendLog {
  entries: string[] = [];
  /** How many entries at the start have been taken. */
  taken = 0;
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  append(entry: string): void {
    this.entries.push(entry);
    this.onChange();
  }

  clear(): void {
    this.entries = [];
    this.taken = 0;
    this.onChange();
  }
}

export class Notes implements Documents {
  private readonly documents = new Map<string, unknown>();
  private readonly logs = new Map<string, Log>();
  private readonly changedDocuments = new Set<string>();
  private readonly changedLogs = new Set<string>();

  get hasChanges(): boolean {
    return this.changedDocuments.size + this.changedLogs.size > 0;
  }

  get<T>(name: string): T | undefined {
    return this.documents.get(name) as T | undefined;
  }

  set(name: string, value: unknown): void {
    if (value === undefined) this.documents.delete(name);
    else this.documents.set(name, value);
    this.changedDocuments.add(name);
  }

  log(name: string): Log {
    let log = this.logs.get(name);
    if (!log) this.logs.set(name, (log = new Log(() => this.changedLogs.add(name))));
    return log;
  }

  everything(): NoteChanges {
    const logs = [...this.logs].map(([name, log]) => [name, 0, log.entries] as const);
    return { whole: true, documents: [...this.documents], logs };
  }

  takeChanges(): NoteChanges {
    const documents = [...this.changedDocuments].map((name) =>
      this.documents.has(name) ? ([name, this.documents.get(name)] as const) : ([name] as const),
    );
    const logs = [...this.changedLogs].map((name) => {
      const log = this.log(name);
      const kept = log.taken;
      log.taken = log.entries.length;
      return [name, kept, log.entries.slice(kept)] as const;
    });
    this.changedDocuments.clear();
    this.changedLogs.clear();
    return { whole: false, documents, logs };
  }

  /** Applies changes that were saved, without counting them as new. */
  replay({ whole, documents, logs }: NoteChanges): void {
    if (whole) {
      this.documents.clear();
      this.logs.clear();
    }
    for (const [name, value] of documents) this.set(name, value);
    for (const [name, kept, entries] of logs) {
      const log = this.log(name);
      log.entries.length = Math.min(kept, log.entries.length);
      for (const entry of entries) log.entries.push(entry);
      log.taken = log.entries.length;
    }
    this.changedDocuments.clear();
  }
}
