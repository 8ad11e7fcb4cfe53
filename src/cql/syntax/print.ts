/** Writes parts of a syntax tree back as CQL, spelt as Cassandra spells them in column names and view definitions. */
import type { Expression, Name, Operand, QualifiedName, Relation, TypeExpression } from './ast';
import { quoteName, quoteString } from './quoting';

const printName = ({ name }: Name): string => quoteName(name);
const printNames = (names: readonly Name[]): string => names.map(printName).join(', ');
const printAll = (expressions: readonly Expression[]): string => expressions.map(printExpression).join(', ');

function printQualified({ keyspace, name }: QualifiedName, print = printName): string {
  return keyspace ? `${printName(keyspace)}.${print(name)}` : print(name);
}

export function printType(type: TypeExpression): string {
  switch (type.kind) {
    case 'native':
      return type.name;
    case 'list':
    case 'set':
      return `${type.kind}<${printType(type.element)}>`;
    case 'map':
      return `map<${printType(type.key)}, ${printType(type.value)}>`;
    case 'tuple':
      return `tuple<${type.elements.map(printType).join(', ')}>`;
    case 'vector':
      return `vector<${printType(type.element)}, ${type.dimension}>`;
    case 'frozen':
      return `frozen<${printType(type.inner)}>`;
    case 'udt':
      return printQualified(type.name);
    case 'custom':
      return quoteString(type.className);
  }
}

export function printExpression(node: Expression): string {
  switch (node.kind) {
    case 'constant':
      return node.form === 'string' ? quoteString(node.text) : node.text;
    case 'marker':
      return '?';
    case 'null':
      return 'NULL';
    case 'list':
      return `[${printAll(node.elements)}]`;
    case 'set':
      return `{${printAll(node.elements)}}`;
    case 'tuple':
      return `(${printAll(node.elements)})`;
    case 'map':
      return `{${node.entries.map((pair) => pair.map(printExpression).join(': ')).join(', ')}}`;
    case 'udt':
      return `{${node.fields.map(([name, value]) => `${printName(name)}: ${printExpression(value)}`).join(', ')}}`;
    case 'hint':
      return `(${printType(node.type)})${printExpression(node.operand)}`;
    case 'cast':
      return `cast(${printExpression(node.operand)} as ${printType(node.type)})`;
    case 'call':
      return `${printQualified(node.name, (name) => (name.quoted ? printName(name) : name.name))}(${printAll(node.args)})`;
    case 'negation': {
      // Two minus signs in a row would begin a comment.
      const operand = printExpression(node.operand);
      return operand.startsWith('-') ? `- ${operand}` : `-${operand}`;
    }
    case 'arithmetic':
      return `${printExpression(node.left)} ${node.operator} ${printExpression(node.right)}`;
    case 'column':
      return printName(node.name);
    case 'count-rows':
      return 'count(*)';
    case 'cell-metadata':
      return `${node.what}(${printExpression(node.operand)})`;
    case 'field':
      return `${printExpression(node.operand)}.${printName(node.field)}`;
    case 'element':
      return `${printExpression(node.operand)}[${printExpression(node.key)}]`;
    case 'element-slice': {
      const bounds = [node.from, node.to].map((bound) => (bound ? printExpression(bound) : ''));
      return `${printExpression(node.operand)}[${bounds.join('..')}]`;
    }
  }
}

const printOperand = (operand: Operand): string =>
  operand.kind === 'in-list' ? `(${printAll(operand.values)})` : printExpression(operand);

export function printRelation(relation: Relation): string {
  if (relation.kind === 'custom') return `expr(${printQualified(relation.index)}, ${printExpression(relation.value)})`;
  const left =
    relation.kind === 'column'
      ? printName(relation.column) + (relation.key ? `[${printExpression(relation.key)}]` : '')
      : `${relation.kind === 'token' ? 'token' : ''}(${printNames(relation.columns)})`;
  return `${left} ${relation.operator} ${printOperand(relation.value)}`;
}
