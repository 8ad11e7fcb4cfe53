/** `bytes: null` removes the file. */
export interface DiskChange {
  readonly name: string;
  readonly bytes: Uint8Array | null;
}

/** Where one database keeps its files. A name is a path with `/` between its parts. */
export interface Disk {
  list(): Promise<string[]>;
  read(name: string): Promise<Uint8Array | undefined>;
  /** Applies all the changes or none, and resolves once they would survive a power cut. */
  commit(changes: readonly DiskChange[]): Promise<void>;
  close(): Promise<void>;
}
