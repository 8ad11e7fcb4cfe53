/** The RING commands, which shape the simulated cluster and break it. Each says what it did. */
import { atSpan, invalid } from '../../cql/errors';
import { counted } from '../../cql/plural';
import { formatGrid } from '../../cql/results/table';
import type { Constant } from '../../cql/syntax/ast';
import type { Amount } from '../../cql/syntax/parse-amount';
import { type RingCommand, ringCommand } from '../../cql/syntax/parse-ring';
import { parseWith } from '../../cql/syntax/parser';
import { toDuration } from '../../cql/types/duration';
import { parseText } from '../../cql/types/text';
import { NATIVE } from '../../cql/types/type';
import { tokenFromBigint, tokenToBigint } from '../data/keys';
import type { Task } from '../host/task';
import {
  type Database,
  type ExecutionContext,
  bareStatement,
  type PrepareContext,
  type PreparedStatement,
} from '../query/statement';
import { hintQueues, replayHints } from '../ring/hints';
import { addNodes, type Joining, removeNodes, type Reshaped } from '../ring/membership';
import { changeNode, idsOf, type RingNode } from '../ring/topology';
import { sum } from '../storage/sizes';
import { printed } from './printed';

const MAX_DELAY_MILLIS = 60_000;

function stateOf({ up, delay, dropsWrites, stopsAfter }: RingNode): string {
  const faults = [
    delay && `slow by ${delay} ms`,
    dropsWrites && 'drops writes',
    stopsAfter && `stops after ${stopsAfter}`,
  ];
  return [up ? 'up' : 'down', ...faults].filter(Boolean).join(', ');
}

function status({ cluster, storage }: Database): string {
  const queues = hintQueues(storage);
  const rows = cluster.nodes.map((node) => {
    const hints = sum(queues, ({ target, log }) => (target.id === node.id ? log.entries.length : 0));
    return [node.id, stateOf(node), node.datacenter, node.rack, tokenToBigint(node.tokens[0]), hints].map(String);
  });
  return formatGrid(['node', 'state', 'datacenter', 'rack', 'token', 'hints waiting'], rows);
}

function nodeNumbered(nodes: readonly RingNode[], { value, span }: Amount): RingNode {
  const node = nodes.find(({ id }) => id === value);
  if (node) return node;
  const hint =
    nodes.length === 1 ? 'The ring has one node. RING NODES 3 makes it three.' : `It has ${idsOf(nodes).join(', ')}.`;
  throw invalid(`The ring has no node ${value}.`, { span, hint });
}

function delayOf({ text, span }: Constant): number {
  const { months, days, nanoseconds } = atSpan(span, () => toDuration(parseText(NATIVE.duration, text)));
  const millis = Number(nanoseconds / 1_000_000n);
  if (months === 0 && days === 0 && millis >= 1 && millis <= MAX_DELAY_MILLIS) return millis;
  throw invalid('A node can be slowed by 1ms to 60s.', {
    span,
    hint: 'Writes time out after 2s, reads after 5s and scans after 10s.',
  });
}

function reshaped(verb: string, { nodes, partitions }: Reshaped): string {
  const streamed = partitions > 0 ? ` ${counted(partitions, 'partition was', 'partitions were')} streamed.` : '';
  return `${nodes.length === 1 ? 'Node' : 'Nodes'} ${idsOf(nodes).join(', ')} ${verb} the ring.${streamed}`;
}

function* join(joining: Joining, context: ExecutionContext): Task<string> {
  return reshaped('joined', yield* addNodes(context.database.cluster, joining, context));
}

function* leave(nodes: readonly RingNode[], context: ExecutionContext): Task<string> {
  return reshaped('left', yield* removeNodes(context.database.cluster, nodes, context));
}

function* resize(count: number, datacenter: string | undefined, context: ExecutionContext): Task<string> {
  const nodes = context.database.cluster.nodes.filter((node) => node.datacenter === (datacenter ?? node.datacenter));
  if (count === nodes.length) return `${datacenter ?? 'The ring'} has ${counted(count, 'node')} already.`;
  return yield* count > nodes.length
    ? join({ count: count - nodes.length, datacenter }, context)
    : leave(nodes.slice(count), context);
}

type NodeCommand = Extract<RingCommand, { node: Amount }>;

function setFault(command: NodeCommand, node: RingNode, { database, moment }: ExecutionContext): string {
  const become = (changes: Partial<RingNode>, state: string): string => {
    changeNode(database.storage, node.id, changes);
    return `Node ${node.id} ${state}.`;
  };
  switch (command.kind) {
    case 'stop':
      if (!node.up) return `Node ${node.id} is down already.`;
      if (!database.cluster.nodes.some(({ id, up }) => up && id !== node.id)) {
        throw invalid(`Node ${node.id} is the only one that is up.`, {
          span: command.node.span,
          hint: 'One must stay up to take your statements. RING NODES adds nodes, and RING START brings one back.',
        });
      }
      if (command.after)
        return become({ stopsAfter: command.after }, `will stop after its next ${command.after} round of Paxos`);
      return become({ up: false, downSince: moment.millis, stopsAfter: undefined }, 'is down');
    case 'start':
      return become({ up: true, downSince: undefined }, node.up ? 'is up already' : 'is up');
    case 'slow':
      return become({ delay: delayOf(command.delay) }, `now answers ${delayOf(command.delay)} ms late`);
    case 'drop':
      return become({ dropsWrites: true }, 'now drops every write, and still answers reads');
    default:
      return become(
        { delay: undefined, dropsWrites: undefined, stopsAfter: undefined },
        `has no faults${node.up ? '' : ', but is down'}`,
      );
  }
}

function* change(command: Exclude<RingCommand, { kind: 'status' }>, context: ExecutionContext): Task<string> {
  if (command.kind === 'nodes') return yield* resize(command.count.value, command.datacenter, context);
  if (command.kind === 'add') {
    const { datacenter, rack, token } = command;
    return yield* join(
      { count: 1, datacenter, rack, token: token === undefined ? token : tokenFromBigint(token) },
      context,
    );
  }
  const node = nodeNumbered(context.database.cluster.nodes, command.node);
  return command.kind === 'remove' ? yield* leave([node], context) : setFault(command, node, context);
}

export function prepareRing({ text }: PrepareContext): PreparedStatement {
  const command = parseWith(text, ringCommand);
  return bareStatement(command.kind !== 'status', function* (context) {
    const { database } = context;
    if (command.kind === 'status') return printed(status(database));
    const sentences = [yield* change(command, context)];
    database.cluster.changes++;
    yield* database.cluster.sync();
    const { delivered, expired } = yield* replayHints(database.cluster, context);
    if (delivered > 0) sentences.push(`${counted(delivered, 'hint was', 'hints were')} replayed.`);
    if (expired > 0) sentences.push(`${counted(expired, 'hint')} had expired.`);
    return printed(sentences.join(' '));
  });
}
