/** The syntax tree of CQL 5.0. It says what was written and where; what it means is the engine's business. */
import type { Span } from '../errors';
import type { NativeKind } from '../types/type';

interface Located {
  readonly span: Span;
}

/** `name` is already lower-cased, or unquoted. */
export interface Name extends Located {
  readonly name: string;
  readonly quoted: boolean;
}

export interface QualifiedName extends Located {
  readonly keyspace?: Name;
  readonly name: Name;
}

export type TypeExpression = Located &
  (
    | { readonly kind: 'native'; readonly name: NativeKind; readonly word?: string }
    | { readonly kind: 'list' | 'set'; readonly element: TypeExpression }
    | { readonly kind: 'map'; readonly key: TypeExpression; readonly value: TypeExpression }
    | { readonly kind: 'tuple'; readonly elements: readonly TypeExpression[] }
    | { readonly kind: 'vector'; readonly element: TypeExpression; readonly dimension: number }
    | { readonly kind: 'frozen'; readonly inner: TypeExpression }
    | { readonly kind: 'udt'; readonly name: QualifiedName }
    | { readonly kind: 'custom'; readonly className: string }
  );

export type ConstantForm = 'string' | 'integer' | 'float' | 'boolean' | 'duration' | 'uuid' | 'hex';

/** `text` is a string's unescaped content, or else the source with its sign: `-12`, `0xff`, `NaN`, `-Infinity`. */
export interface Constant extends Located {
  readonly kind: 'constant';
  readonly form: ConstantForm;
  readonly text: string;
}

/** `?` or `:name`; `index` counts markers from 0 in the order written. */
export interface Marker extends Located {
  readonly kind: 'marker';
  readonly index: number;
  readonly name?: Name;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%';

/** A value or a selector. Only selectors hold the kinds from `column` on. */
export type Expression =
  | Constant
  | Marker
  | (Located &
      (
        | { readonly kind: 'null' }
        /** A list or a vector. */
        | { readonly kind: 'list'; readonly elements: readonly Expression[] }
        /** `{}` is an empty set, which also serves as an empty map. */
        | { readonly kind: 'set'; readonly elements: readonly Expression[] }
        | { readonly kind: 'map'; readonly entries: readonly (readonly [Expression, Expression])[] }
        /** With one element it may also be plain parentheses; the receiving type decides. */
        | { readonly kind: 'tuple'; readonly elements: readonly Expression[] }
        /** In a selector, `{a: 1}` is parsed as a map whose keys are columns; the receiving type decides. */
        | { readonly kind: 'udt'; readonly fields: readonly (readonly [Name, Expression])[] }
        /** `(int) 1` */
        | { readonly kind: 'hint'; readonly type: TypeExpression; readonly operand: Expression }
        | { readonly kind: 'cast'; readonly type: TypeExpression; readonly operand: Expression }
        /** Also `token(...)`, and `count(1)`. */
        | { readonly kind: 'call'; readonly name: QualifiedName; readonly args: readonly Expression[] }
        | { readonly kind: 'negation'; readonly operand: Expression }
        | {
            readonly kind: 'arithmetic';
            readonly operator: ArithmeticOperator;
            readonly left: Expression;
            readonly right: Expression;
          }
        | { readonly kind: 'column'; readonly name: Name }
        | { readonly kind: 'count-rows' }
        | {
            readonly kind: 'cell-metadata';
            readonly what: 'writetime' | 'maxwritetime' | 'ttl';
            readonly operand: Expression;
          }
        | { readonly kind: 'field'; readonly operand: Expression; readonly field: Name }
        | { readonly kind: 'element'; readonly operand: Expression; readonly key: Expression }
        | {
            readonly kind: 'element-slice';
            readonly operand: Expression;
            readonly from?: Expression;
            readonly to?: Expression;
          }
      ));

export type Comparison = '=' | '<' | '<=' | '>' | '>=' | '!=';
export type Operator = Comparison | 'IN' | 'CONTAINS' | 'CONTAINS KEY' | 'LIKE' | 'IS NOT';

/** The right side of an operator: `IN (a, b)` is a list of values; all else, `IN ?` too, is one expression. */
export type Operand = Expression | (Located & { readonly kind: 'in-list'; readonly values: readonly Expression[] });

export type Relation = Located &
  (
    | {
        readonly kind: 'column';
        readonly column: Name;
        readonly key?: Expression;
        readonly operator: Operator;
        readonly value: Operand;
      }
    | {
        readonly kind: 'columns';
        readonly columns: readonly Name[];
        readonly operator: Comparison | 'IN';
        readonly value: Operand;
      }
    | {
        readonly kind: 'token';
        readonly columns: readonly Name[];
        readonly operator: Comparison;
        readonly value: Expression;
      }
    /** `expr(index, value)` */
    | { readonly kind: 'custom'; readonly index: QualifiedName; readonly value: Expression }
  );

/** `c`, `c[key]` or `c.field`. */
export interface Target extends Located {
  readonly column: Name;
  readonly key?: Expression;
  readonly field?: Name;
}

export interface Condition extends Located {
  readonly target: Target;
  readonly operator: Operator;
  readonly value: Operand;
}

/** `set` is `c = v`; `add` is `c = c + v` or `c += v`; `subtract` likewise; `prepend` is `c = v + c`. */
export interface Assignment extends Located {
  readonly target: Target;
  readonly operation: 'set' | 'add' | 'subtract' | 'prepend';
  readonly value: Expression;
}

export interface Using {
  readonly timestamp?: Expression;
  readonly ttl?: Expression;
}

export interface Selector extends Located {
  readonly expression: Expression;
  readonly alias?: Name;
}

export interface Ordering extends Located {
  readonly column: Name;
  readonly descending: boolean;
  /** `ANN OF vector` */
  readonly nearest?: Expression;
}

export interface Select extends Located {
  readonly kind: 'select';
  readonly json: boolean;
  readonly distinct: boolean;
  /** Empty for `*`. */
  readonly selectors: readonly Selector[];
  readonly table: QualifiedName;
  readonly where: readonly Relation[];
  readonly groupBy: readonly Expression[];
  readonly orderBy: readonly Ordering[];
  readonly perPartitionLimit?: Expression;
  readonly limit?: Expression;
  readonly allowFiltering: boolean;
}

interface Write extends Located {
  readonly table: QualifiedName;
  readonly using: Using;
}

export interface Insert extends Write {
  readonly kind: 'insert';
  readonly row:
    | { readonly kind: 'values'; readonly columns: readonly Name[]; readonly values: readonly Expression[] }
    | { readonly kind: 'json'; readonly json: Expression; readonly defaultUnset: boolean };
  readonly ifNotExists: boolean;
}

interface TargetedWrite extends Write {
  readonly where: readonly Relation[];
  readonly ifExists: boolean;
  readonly conditions: readonly Condition[];
}

export interface Update extends TargetedWrite {
  readonly kind: 'update';
  readonly assignments: readonly Assignment[];
}

export interface Delete extends TargetedWrite {
  readonly kind: 'delete';
  readonly targets: readonly Target[];
}

export type Modification = Insert | Update | Delete;
export type BatchType = 'logged' | 'unlogged' | 'counter';

export interface Batch extends Located {
  readonly kind: 'batch';
  readonly type: BatchType;
  readonly using: Using;
  readonly statements: readonly Modification[];
}

/** `name = value` after WITH. Constants and bare words alike arrive as their text. */
export interface Property extends Located {
  readonly name: Name;
  readonly value: string | ReadonlyMap<string, string>;
}

/** `MASKED WITH DEFAULT` is a call of `mask_default` with no arguments. */
export interface Mask extends Located {
  readonly function: QualifiedName;
  readonly args: readonly Expression[];
}

export interface FieldDefinition extends Located {
  readonly name: Name;
  readonly type: TypeExpression;
}

export interface ColumnDefinition extends FieldDefinition {
  readonly isStatic: boolean;
  readonly mask?: Mask;
}

export interface PrimaryKey extends Located {
  readonly partition: readonly Name[];
  readonly clustering: readonly Name[];
}

/** What CREATE TABLE and CREATE MATERIALIZED VIEW have in common. */
interface TableLike extends Creation {
  /** Every PRIMARY KEY that was written, inline ones too; exactly one is right. */
  readonly primaryKeys: readonly PrimaryKey[];
  readonly clusteringOrder: readonly Ordering[];
  readonly compactStorage?: Span;
  readonly properties: readonly Property[];
}

interface Creation extends Located {
  readonly name: QualifiedName;
  readonly ifNotExists: boolean;
}

interface Alteration extends Located {
  readonly name: QualifiedName;
  readonly ifExists: boolean;
}

export interface CreateKeyspace extends Creation {
  readonly kind: 'create-keyspace';
  readonly properties: readonly Property[];
}

export interface CreateTable extends TableLike {
  readonly kind: 'create-table';
  readonly columns: readonly ColumnDefinition[];
}

export interface CreateView extends TableLike {
  readonly kind: 'create-view';
  readonly selectors: readonly Selector[];
  readonly base: QualifiedName;
  readonly where: readonly Relation[];
}

export interface CreateType extends Creation {
  readonly kind: 'create-type';
  readonly fields: readonly FieldDefinition[];
}

export interface IndexTarget extends Located {
  readonly column: Name;
  readonly part: 'simple' | 'keys' | 'values' | 'entries' | 'full';
}

export interface CreateIndex extends Located {
  readonly kind: 'create-index';
  readonly name?: QualifiedName;
  readonly ifNotExists: boolean;
  readonly custom: boolean;
  readonly table: QualifiedName;
  readonly targets: readonly IndexTarget[];
  readonly using?: string;
  readonly properties: readonly Property[];
}

export interface AlterOptions extends Alteration {
  readonly kind: 'alter-keyspace' | 'alter-view';
  readonly properties: readonly Property[];
}

type Renaming = {
  readonly kind: 'rename';
  readonly ifExists: boolean;
  readonly names: readonly (readonly [Name, Name])[];
};
type Retyping = { readonly kind: 'retype'; readonly name: Name; readonly type: TypeExpression };

export interface AlterTable extends Alteration {
  readonly kind: 'alter-table';
  readonly change:
    | { readonly kind: 'add'; readonly ifNotExists: boolean; readonly columns: readonly ColumnDefinition[] }
    | {
        readonly kind: 'drop';
        readonly ifExists: boolean;
        readonly columns: readonly Name[];
        readonly timestamp?: Constant;
      }
    /** With no mask, it is DROP MASKED. */
    | { readonly kind: 'mask'; readonly ifExists: boolean; readonly column: Name; readonly mask?: Mask }
    | { readonly kind: 'options'; readonly properties: readonly Property[] }
    | { readonly kind: 'drop-compact-storage' }
    | Renaming
    | Retyping;
}

export interface AlterType extends Alteration {
  readonly kind: 'alter-type';
  readonly change:
    { readonly kind: 'add'; readonly ifNotExists: boolean; readonly field: FieldDefinition } | Renaming | Retyping;
}

export interface Drop extends Alteration {
  readonly kind: 'drop';
  readonly what: 'keyspace' | 'table' | 'type' | 'index' | 'view' | 'function' | 'aggregate';
}

export interface Truncate extends Located {
  readonly kind: 'truncate';
  readonly table: QualifiedName;
}

export interface Use extends Located {
  readonly kind: 'use';
  readonly keyspace: Name;
}

export interface Describe extends Located {
  readonly kind: 'describe';
  // prettier-ignore
  readonly what:
    | 'cluster' | 'schema' | 'full-schema' | 'keyspaces' | 'keyspace' | 'only-keyspace' | 'tables' | 'table' | 'index'
    | 'view' | 'types' | 'type' | 'functions' | 'function' | 'aggregates' | 'aggregate' | 'any';
  readonly name?: QualifiedName;
  readonly withInternals: boolean;
}

/** Well-formed CQL that needs Java or authentication. `verb` is its opening, such as `CREATE FUNCTION`. */
export interface Unsupported extends Located {
  readonly kind: 'unsupported';
  readonly feature: 'function' | 'aggregate' | 'trigger' | 'role' | 'permission';
  readonly verb: string;
  readonly name?: QualifiedName;
  /** The table that a trigger is on. */
  readonly table?: QualifiedName;
  /** IF EXISTS or IF NOT EXISTS was written. */
  readonly conditional: boolean;
}

export type SchemaStatement =
  CreateKeyspace | CreateTable | CreateView | CreateType | CreateIndex | AlterOptions | AlterTable | AlterType | Drop;

export type Statement = Select | Modification | Batch | SchemaStatement | Truncate | Use | Describe | Unsupported;

export interface ParsedStatement {
  readonly statement: Statement;
  readonly markers: readonly Marker[];
}
