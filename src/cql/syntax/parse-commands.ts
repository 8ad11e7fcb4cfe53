/** The grammar of the cqlsh and playground commands. A setting that is left out is only to be shown. */
import { invalid } from '../errors';
import { type Consistency, CONSISTENCY_LEVELS } from '../requests';
import type { Constant, QualifiedName } from './ast';
import { type Amount, amount, period } from './parse-amount';
import { qualifiedName } from './parse-names';
import { ringCommand } from './parse-ring';
import { constantOf } from './parse-terms';
import { copyCommand, exportCommand } from './parse-transfers';
import type { Tokens } from './tokens';

const MAX_GENERATED_ROWS = 2_000_000;
const MAX_INT = 2 ** 31 - 1;

export type CqlshCommand =
  | { readonly kind: 'paging'; readonly rows: number | boolean | undefined }
  | { readonly kind: 'consistency' | 'serial'; readonly level: Consistency | undefined }
  | { readonly kind: 'tracing' | 'expand'; readonly on: boolean | undefined }
  | { readonly kind: 'show'; readonly what: 'version' | 'host' }
  | { readonly kind: 'source'; readonly path: string }
  /** Null for OFF. */
  | { readonly kind: 'capture'; readonly path: string | null | undefined }
  | { readonly kind: 'clear' | 'exit' };

export interface GenerateCommand {
  readonly rows: Amount;
  readonly table: QualifiedName;
  readonly partitions: Amount | undefined;
  readonly seed: Amount | undefined;
}

function isNext(tokens: Tokens, form: 'integer' | 'string'): boolean {
  tokens.wants(form);
  return tokens.kind === form;
}

function onOrOff(tokens: Tokens): boolean | undefined {
  const word = tokens.acceptOneOf(['on', 'off']);
  return word && word === 'on';
}

const level = (tokens: Tokens, levels: readonly Consistency[]): Consistency | undefined =>
  levels.find((candidate) => tokens.accept(candidate.toLowerCase()));

function shown(tokens: Tokens): 'version' | 'host' {
  const { key, span } = tokens;
  if (key === 'tables' || key === 'keyspaces' || key === 'databases') {
    const text = `DESCRIBE ${key === 'tables' ? 'TABLES' : 'KEYSPACES'}`;
    const fix = { title: `Change to ${text}`, span: { start: tokens.previousStart, end: span.end }, text };
    throw invalid(`There is no SHOW ${key.toUpperCase()}.`, { span, hint: `Write ${text}.`, fix });
  }
  if (key === 'session') throw invalid('Traces are not kept.', { span, hint: 'TRACING ON shows each as it is made.' });
  if (key === 'replicas')
    throw invalid('There is no SHOW REPLICAS.', { span, hint: 'nodetool getendpoints KEYSPACE TABLE KEY names them.' });
  return tokens.acceptOneOf(['version', 'host']) ?? tokens.fail();
}

export function cqlshCommand(tokens: Tokens): CqlshCommand {
  const { key: kind, span } = tokens;
  tokens.advance();
  switch (kind) {
    case 'paging':
      return {
        kind,
        rows: isNext(tokens, 'integer') ? amount(tokens, 'The page size', 0, MAX_INT).value : onOrOff(tokens),
      };
    case 'consistency':
      return { kind, level: level(tokens, CONSISTENCY_LEVELS) };
    case 'serial':
      tokens.expect('consistency');
      return { kind, level: level(tokens, ['SERIAL', 'LOCAL_SERIAL']) };
    case 'tracing':
    case 'expand':
      return { kind, on: onOrOff(tokens) };
    case 'show':
      return { kind, what: shown(tokens) };
    case 'source':
      return { kind, path: constantOf(tokens, 'string').text };
    case 'capture':
      if (isNext(tokens, 'string')) return { kind, path: constantOf(tokens, 'string').text };
      return { kind, path: tokens.accept('off') ? null : undefined };
    case 'clear':
    case 'cls':
      return { kind: 'clear' };
    case 'exit':
    case 'quit':
      return { kind: 'exit' };
    default:
      throw invalid(`${kind.toUpperCase()} is not available: there are no roles or passwords here.`, { span });
  }
}

/** Gives the duration after ADVANCE, if there is one. */
export function clockCommand(tokens: Tokens): Constant | undefined {
  tokens.expect('clock');
  if (!tokens.accept('advance')) return undefined;
  return period(
    tokens,
    'CLOCK ADVANCE takes a duration, such as 11d or 1h30m.',
    'The units are y, mo, w, d, h, m, s and ms. The clock never goes back: newer writes would lose to older ones.',
  );
}

export function generateCommand(tokens: Tokens): GenerateCommand {
  tokens.expect('generate');
  const rows = amount(tokens, 'The number of rows', 1, MAX_GENERATED_ROWS);
  tokens.expect(tokens.key === 'row' ? 'row' : 'rows');
  tokens.expect('into');
  return {
    rows,
    table: qualifiedName(tokens),
    partitions: tokens.accept('partitions') ? amount(tokens, 'The number of partitions', 1, rows.value) : undefined,
    seed: tokens.accept('seed') ? amount(tokens, 'The seed', 0, MAX_INT) : undefined,
  };
}

/** The rule for each command that takes more words, by its first. */
export const COMMAND_RULES: ReadonlyMap<string, (tokens: Tokens) => unknown> = new Map<
  string,
  (tokens: Tokens) => unknown
>([
  ...['paging', 'consistency', 'serial', 'tracing', 'expand', 'show', 'capture'].map(
    (word) => [word, cqlshCommand] as const,
  ),
  ['copy', copyCommand],
  ['export', exportCommand],
  ['clock', clockCommand],
  ['generate', generateCommand],
  ['ring', ringCommand],
]);
