/** From a statement to a call: the request that is sent, and what the policies need to know about it. */
import { fromArray } from '../cql/bytes';
import type { BatchRequest, BoundValue, Request } from '../cql/requests';
import { hashToToken, joinKey, type Token, tokenFromBigint } from '../worker-engine/data/keys';
import { type ExecuteOptions, requestOptions, type RoutingKey, type SessionDefaults } from './options';
import { unsealPagingState } from './paging-state';
import type { Plan, Plans } from './plans';
import { Batch, idempotenceOf, type Statement } from './statement';

export interface Member {
  readonly cql: string;
  readonly keyspace: string | undefined;
  readonly values: readonly BoundValue[] | undefined;
  readonly plan: Plan | undefined;
  readonly options: ExecuteOptions;
}

export interface Call {
  readonly statement: Statement | Batch;
  /** The statement's, over the session's. */
  readonly options: ExecuteOptions;
  /** The statement itself, or those of a batch. */
  readonly members: readonly Member[];
  readonly request: Request | BatchRequest;
}

async function bindMember(statement: Statement, outer: string | undefined, plans: Plans): Promise<Member> {
  const { cql, values, options, encoded } = statement;
  const keyspace = options.keyspace ?? outer;
  if (values === undefined) return { cql, keyspace, options, values, plan: undefined };
  const plan = await plans.prepare(cql, keyspace);
  return { cql, keyspace, options, plan, values: encoded?.plan === plan ? encoded.values : plan.bind(values) };
}

const sent = ({ cql, keyspace, values }: Member): Request => ({ cql, keyspace, values });

export async function callFor(
  statement: Statement | Batch,
  defaults: SessionDefaults,
  sessionKeyspace: string | undefined,
  plans: Plans,
): Promise<Call> {
  const options = { ...defaults, ...statement.options, idempotent: idempotenceOf(statement) ?? defaults.idempotent };
  const keyspace = options.keyspace ?? sessionKeyspace;
  const members: Member[] = [];
  for (const member of statement instanceof Batch ? statement.statements : [statement]) {
    members.push(await bindMember(member, keyspace, plans));
  }
  const common = { ...requestOptions(options), keyspace };
  if (statement instanceof Batch) {
    return { statement, options, members, request: { ...common, type: statement.type, statements: members.map(sent) } };
  }
  const request = { ...common, ...sent(members[0]) };
  const { pagingState: safe, rawPagingState: raw } = options;
  const pagingState = safe ? unsealPagingState(request, safe) : raw ? fromArray(raw) : undefined;
  return { statement, options, members, request: { ...request, pagingState } };
}

export const tokenOfKey = (key: RoutingKey): Token => hashToToken(joinKey([key].flat().map(fromArray)));

function givenToken({ routingToken, routingKey }: ExecuteOptions): Token | undefined {
  return routingToken === undefined ? routingKey && tokenOfKey(routingKey) : tokenFromBigint(routingToken);
}

function boundToken({ plan, values = [] }: Member): Token | undefined {
  const parts = plan?.partitionKeyIndexes.map((index) => values[index]) ?? [];
  return parts.length > 0 && parts.every((part) => typeof part === 'string') ? hashToToken(joinKey(parts)) : undefined;
}

/** A batch goes where its first member with a key would. */
export function routeOf({ options, members, request }: Call): { keyspace?: string; token?: Token } {
  const tokenOf = (member: Member): Token | undefined => givenToken(member.options) ?? boundToken(member);
  const lead = members.find((member) => tokenOf(member) !== undefined) ?? members.at(0);
  const table = lead?.plan?.variables.at(0) ?? lead?.plan?.columns.at(0);
  return {
    keyspace: options.routingKeyspace ?? lead?.options.routingKeyspace ?? table?.keyspace ?? request.keyspace,
    token: givenToken(options) ?? (lead && tokenOf(lead)),
  };
}
