import type { Result } from '../../cql/requests';

/** The result of a command that only says something. */
export const printed = (text: string): Result => ({ kind: 'text', text, language: 'plain' });
