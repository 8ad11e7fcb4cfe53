/** A table's folder in Cassandra also holds `snapshots` and `backups`, so only its own files are taken. */
async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const reader = folder.createReader();
  const entries: FileSystemFileEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) break;
    entries.push(...batch.filter((entry): entry is FileSystemFileEntry => entry.isFile));
  }
  return Promise.all(entries.map((entry) => new Promise<File>((resolve, reject) => entry.file(resolve, reject))));
}

/** Dropped files, and those of dropped folders. It must be called during the event, after which the items are gone. */
export async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const lists = [...items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesIn(entry as FileSystemDirectoryEntry) : (item.getAsFile() ?? []);
  });
  return (await Promise.all(lists)).flat();
}
