import { invalid } from '../cql/errors';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export const errorCode = (error: unknown): string => (error as NodeJS.ErrnoException | undefined)?.code ?? '';

/** Why a call to the system failed, as the end of a sentence. */
export const reasonFor = (error: unknown): string =>
  REASONS[errorCode(error)] ?? (error instanceof Error ? error.message : String(error));

/** For the `catch` of a call on a file. */
export const refuseFile =
  (path: string, verb: 'read' | 'written') =>
  (error: unknown): never => {
    throw invalid(`${path} cannot be ${verb}: ${reasonFor(error)}.`);
  };
