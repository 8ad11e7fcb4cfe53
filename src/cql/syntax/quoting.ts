import { RESERVED_WORDS } from './keywords';

const PLAIN_NAME = /^[a-z][a-z0-9_]*$/;

/** Adds double quotes only where the name would not be read back without them. */
export function quoteName(name: string): string {
  const plain = PLAIN_NAME.test(name) && !RESERVED_WORDS.has(name) && name !== 'true' && name !== 'false';
  return plain ? name : `"${name.replaceAll('"', '""')}"`;
}

export const quoteString = (text: string): string => `'${text.replaceAll("'", "''")}'`;
