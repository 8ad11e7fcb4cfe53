/** How many replicas a consistency level waits for, and which levels make sense for what. */
import { CqlError, ErrorCode, invalid } from '../../cql/errors';
import { counted } from '../../cql/plural';
import type { Consistency } from '../../cql/requests';
import type { ReadCommand } from '../read/query';
import { named } from '../schema/lookup';
import type { Schema, StringMap, Table } from '../schema/model';
import type { CoordinatedWork, WriteType } from './coordinator';

export const isSerial = (level: Consistency): boolean => level === 'SERIAL' || level === 'LOCAL_SERIAL';

export function replicationFactor(replication: StringMap): number {
  const counts = Object.entries(replication).filter(([option]) => option !== 'class');
  return counts.reduce((total, [, count]) => total + (parseInt(count) || 0), 0);
}

export const hasNoReplicas = (schema: Schema, table: Table): boolean => {
  const keyspace = named(schema.keyspaces, table.keyspace);
  return keyspace !== undefined && replicationFactor(keyspace.replication) === 0;
};

export function replicasRequired(level: Consistency, factor: number): number {
  if (level === 'ANY' || level === 'ONE' || level === 'LOCAL_ONE') return 1;
  if (level === 'TWO') return 2;
  if (level === 'THREE') return 3;
  return level === 'ALL' ? factor : Math.floor(factor / 2) + 1;
}

export function checkReadLevel(level: Consistency, { partitions }: ReadCommand): void {
  if (level === 'ANY') throw invalid('ANY is for writes only: a hint can stand in for a write, but it cannot be read.');
  if (isSerial(level) && !(partitions.kind === 'keys' && partitions.keys.length <= 1)) {
    throw invalid(`A read at ${level} takes part in Paxos, which works on one partition at a time.`);
  }
}

export function checkWriteLevel(level: Consistency, type: WriteType): void {
  if (isSerial(level)) {
    throw invalid(`${level} is not a level for writes.`, {
      hint: 'Add an IF condition to make the write serial, and set its level with SERIAL CONSISTENCY.',
    });
  }
  if (level === 'ANY' && type === 'COUNTER')
    throw invalid('A counter cannot be written at ANY: a replica must read it first.');
}

export function checkTransactionLevels({ consistency, serialConsistency }: CoordinatedWork): void {
  if (!isSerial(serialConsistency)) throw invalid('The serial consistency level must be SERIAL or LOCAL_SERIAL.');
  checkWriteLevel(consistency, 'CAS');
}

export const unavailable = (
  consistency: Consistency,
  required: number,
  alive: number,
  advice = 'Lower the consistency level, or bring up more nodes.',
): CqlError =>
  new CqlError(
    ErrorCode.unavailable,
    `${consistency} needs ${counted(required, 'replica')}, and ${alive} ${alive === 1 ? 'is' : 'are'} up.`,
    {
      hint: `Nothing was sent. ${advice}`,
      details: { consistency, required, alive },
    },
  );
