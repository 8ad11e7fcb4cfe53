/** The grammar of the RING commands. */
import { invalid } from '../errors';
import type { Constant } from './ast';
import { type Amount, amount, period } from './parse-amount';
import { constantOf } from './parse-terms';
import type { Tokens } from './tokens';

export const MAX_NODES = 12;
const PLACE_NAME = /^[\w.-]{1,48}$/;

/** The rounds of Paxos that another follows. */
const PAXOS_ROUNDS = ['prepare', 'read', 'propose'] as const;
export type PaxosRound = (typeof PAXOS_ROUNDS)[number];

export type RingCommand =
  | { readonly kind: 'status' }
  | { readonly kind: 'nodes'; readonly count: Amount; readonly datacenter?: string }
  | { readonly kind: 'add'; readonly datacenter?: string; readonly rack?: string; readonly token?: bigint }
  | { readonly kind: 'remove' | 'start' | 'drop' | 'heal'; readonly node: Amount }
  | { readonly kind: 'stop'; readonly node: Amount; readonly after?: PaxosRound }
  | { readonly kind: 'slow'; readonly node: Amount; readonly delay: Constant };

const node = (tokens: Tokens): Amount => amount(tokens, "A node's number", 1, MAX_NODES);

function place(tokens: Tokens, word: 'datacenter' | 'rack'): string | undefined {
  if (!tokens.accept(word)) return undefined;
  const { text, span } = constantOf(tokens, 'string');
  if (PLACE_NAME.test(text) && !['class', 'replication_factor', '__proto__'].includes(text)) return text;
  throw invalid(`That cannot be the name of a ${word}.`, {
    span,
    hint: 'A name is up to 48 letters, digits, dots, dashes and underscores, and no option of replication.',
  });
}

function token(tokens: Tokens): bigint | undefined {
  if (!tokens.accept('token')) return undefined;
  const { text, span } = constantOf(tokens, 'integer');
  if (text.length <= 20 && BigInt(text) > -(2n ** 63n) && BigInt(text) < 2n ** 63n) return BigInt(text);
  throw invalid('A token is from -9223372036854775807 to 9223372036854775807.', { span });
}

function delay(tokens: Tokens): Constant {
  tokens.expect('by');
  return period(tokens, 'RING SLOW takes a duration, such as 50ms or 3s.');
}

export function ringCommand(tokens: Tokens): RingCommand {
  tokens.expect('ring');
  const kind = tokens.acceptOneOf(['status', 'nodes', 'add', 'remove', 'stop', 'start', 'slow', 'drop', 'heal']);
  switch (kind) {
    case undefined:
    case 'status':
      return { kind: 'status' };
    case 'nodes':
      return {
        kind,
        count: amount(tokens, 'The number of nodes', 1, MAX_NODES),
        datacenter: place(tokens, 'datacenter'),
      };
    case 'add':
      return { kind, datacenter: place(tokens, 'datacenter'), rack: place(tokens, 'rack'), token: token(tokens) };
    case 'stop':
      return {
        kind,
        node: node(tokens),
        after: tokens.accept('after') ? (tokens.acceptOneOf(PAXOS_ROUNDS) ?? tokens.fail()) : undefined,
      };
    case 'slow':
      return { kind, node: node(tokens), delay: delay(tokens) };
    case 'drop':
      tokens.expect('writes');
      return { kind, node: node(tokens) };
    default:
      return { kind, node: node(tokens) };
  }
}
