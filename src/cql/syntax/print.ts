/** Writes parts of a syntax tree back as CQL. */
import type { Expression, Name, QualifiedName, Relation, TypeExpression } from './ast';
import { quoteName, quoteString } from './quoting';

const printName = ({ name }: Name): string => quoteName(name);
const printNames = (names: readonly Name[]): string => names.map(printName).join(', ');

function printQualified({ keyspace, name }: QualifiedName, print = printName): string {
  return keyspace ? `${printName(keyspace)}.${print(name)}` : print(name);
}

export function printType(type: TypeExpression): string {
  switch (type.kind) {
    case 'native':
      return type.word ?? type.name;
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

/** Gives its own text for some kinds of node, wherever in a tree they stand. */
export type Spelling = (node: Expression, print: (child: Expression) => string) => string | undefined;

export function printExpression(node: Expression, spelling?: Spelling): string {
  const print = (child: Expression): string => printExpression(child, spelling);
  const printAll = (children: readonly Expression[]): string => children.map(print).join(', ');
  const respelt = spelling?.(node, print);
  if (respelt !== undefined) return respelt;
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
      return `{${node.entries.map((pair) => pair.map(print).join(': ')).join(', ')}}`;
    case 'udt':
      return `{${node.fields.map(([name, value]) => `${printName(name)}: ${print(value)}`).join(', ')}}`;
    case 'hint':
      return `(${printType(node.type)})${print(node.operand)}`;
    case 'cast':
      return `cast(${print(node.operand)} as ${printType(node.type)})`;
    case 'call':
      return `${printQualified(node.name, (name) => (name.quoted ? printName(name) : name.name))}(${printAll(node.args)})`;
    case 'negation': {
      // Two minus signs in a row would begin a comment.
      const operand = print(node.operand);
      return operand.startsWith('-') ? `- ${operand}` : `-${operand}`;
    }
    case 'arithmetic':
      return `${print(node.left)} ${node.operator} ${print(node.right)}`;
    case 'column':
      return printName(node.name);
    case 'count-rows':
      return 'count(*)';
    case 'cell-metadata':
      return `${node.what}(${print(node.operand)})`;
    case 'field':
      return `${print(node.operand)}.${printName(node.field)}`;
    case 'element':
      return `${print(node.operand)}[${print(node.key)}]`;
    case 'element-slice': {
      const bounds = [node.from, node.to].map((bound) => (bound ? print(bound) : ''));
      return `${print(node.operand)}[${bounds.join('..')}]`;
    }
  }
}

export function printRelation(relation: Relation, spelling?: Spelling): string {
  const print = (node: Expression): string => printExpression(node, spelling);
  if (relation.kind === 'custom') return `expr(${printQualified(relation.index)}, ${print(relation.value)})`;
  const left =
    relation.kind === 'column'
      ? printName(relation.column) + (relation.key ? `[${print(relation.key)}]` : '')
      : `${relation.kind === 'token' ? 'token' : ''}(${printNames(relation.columns)})`;
  const { operator, value } = relation;
  return `${left} ${operator} ${value.kind === 'in-list' ? `(${value.values.map(print).join(', ')})` : print(value)}`;
}
