/** The user's own files: the file system for the command, what was dropped or opened for the page. */
export interface Files {
  /** The paths of all files in a folder and below it, or the one path if it is a file. Rejects if there is none. */
  list(path: string): Promise<string[]>;
  read(path: string): Promise<Uint8Array>;
}
