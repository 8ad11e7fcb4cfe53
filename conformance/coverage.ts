/** Which kinds of statement and clause a run covered. It reads the statements, and does not trust the generator. */
import type { Modification, Relation, Select, Statement, Target } from '../src/cql/syntax/ast';
import { parseStatement } from '../src/cql/syntax/parser';
import { type Answer, isTool, type Step } from './steps';

const flags = (named: Record<string, unknown>): string[] => Object.keys(named).filter((name) => named[name]);

function relationFeature(relation: Relation): string {
  if (relation.kind === 'custom') return 'WHERE expr()';
  const subject = { token: 'token()', columns: '(a, b)', column: 'key' in relation && relation.key ? 'm[k]' : 'a' };
  return `WHERE ${subject[relation.kind]} ${relation.operator.replace(/[<>]=?/, '< or >')}`;
}

const targetFeature = ({ key, field }: Target): string => (key ? 'element' : field ? 'field' : 'column');

function selectFeatures(select: Select): string[] {
  return [
    ...select.where.map(relationFeature),
    ...select.selectors.map(({ expression }) => `selector: ${expression.kind}`),
    ...flags({
      JSON: select.json,
      DISTINCT: select.distinct,
      'GROUP BY': select.groupBy.length,
      'ORDER BY': select.orderBy.length,
      'PER PARTITION LIMIT': select.perPartitionLimit,
      LIMIT: select.limit,
      'ALLOW FILTERING': select.allowFiltering,
    }),
  ];
}

function writeFeatures(write: Modification): string[] {
  const using = flags({ 'USING TTL': write.using.ttl, 'USING TIMESTAMP': write.using.timestamp });
  if (write.kind === 'insert') return [...using, ...flags({ 'IF NOT EXISTS': write.ifNotExists })];
  return [
    ...using,
    ...write.where.map(relationFeature),
    ...flags({ 'IF EXISTS': write.ifExists }),
    ...write.conditions.map(({ target }) => `IF ${targetFeature(target)}`),
    ...(write.kind === 'update'
      ? write.assignments.map(({ target, operation }) => `${operation} ${targetFeature(target)}`)
      : write.targets.map(targetFeature)),
  ];
}

function clausesOf(statement: Statement): string[] {
  switch (statement.kind) {
    case 'select':
      return selectFeatures(statement);
    case 'insert':
    case 'update':
    case 'delete':
      return writeFeatures(statement);
    case 'batch':
      return [
        statement.type,
        ...flags({ conditional: statement.statements.flatMap(writeFeatures).some((each) => each.startsWith('IF')) }),
      ];
    case 'create-index':
      return [statement.using?.split('.').at(-1) ?? 'legacy'];
    default:
      return [];
  }
}

function featuresOf(step: Step, answer: Answer): string[] {
  if (isTool(step)) return [step.cql];
  try {
    const { statement } = parseStatement(step.cql);
    const paged = flags({ 'several pages': answer.kind === 'rows' && answer.pages.length > 1 });
    return [statement.kind, ...[...clausesOf(statement), ...paged].map((clause) => `${statement.kind}, ${clause}`)];
  } catch {
    return ['syntax error'];
  }
}

export class Coverage {
  private readonly counts = new Map<string, { accepted: number; 'with rows': number; refused: number }>();

  add(step: Step, answer: Answer): void {
    for (const feature of new Set(featuresOf(step, answer))) {
      const count = this.counts.get(feature) ?? { accepted: 0, 'with rows': 0, refused: 0 };
      count[answer.kind === 'error' ? 'refused' : 'accepted']++;
      if (answer.kind === 'rows' && answer.pages[0].rows.length > 0) count['with rows']++;
      this.counts.set(feature, count);
    }
  }

  table(): Record<string, object> {
    return Object.fromEntries([...this.counts].sort(([a], [b]) => a.localeCompare(b)));
  }
}
