/** A file's header says how its rows were written. The table, which may have been altered since, says where they go. */
import { parseJavaType } from '../../../cql/types/java-names';
import { fixedLength } from '../../../cql/types/layout';
import { type CqlType, isMultiCell } from '../../../cql/types/type';
import { shapeOf, type TableShape } from '../../data/shape';
import { compareStoredNames } from '../../schema/columns';
import type { Column, Table } from '../../schema/model';
import { ColumnSet, type StoredColumn } from './column-set';
import type { Features } from './descriptor';
import type { Encoding, Header, HeaderColumn } from './header';
import { PlainRows } from './plain-rows';
import { VARIABLE } from './row-format';

/** The slot of a column that the table does not have. */
export const NO_SLOT = -1;

export interface Layout extends Encoding {
  readonly table: Table;
  readonly shape: TableShape;
  readonly features: Features;
  readonly clusteringWidths: readonly number[];
  readonly plainRows: PlainRows;
  readonly statics: ColumnSet;
  readonly regulars: ColumnSet;
}

const widthOf = (type: CqlType): number => fixedLength(type) ?? VARIABLE;

export const clusteringWidthsOf = (header: Header): number[] =>
  header.clusteringTypes.map((type) => widthOf(parseJavaType(type).type));

/** The columns that can have cells, by name. One that was dropped and added again is there as it is now. */
export const cellColumns = (table: Table): Map<string, Column> =>
  new Map([...table.dropped, ...table.statics, ...table.regulars].map((column) => [column.name, column]));

/** In a row, single cells come first and multi-cell columns after them, each by name. */
export const inStoredOrder = <T extends { name: string; multiCell: boolean }>(columns: T[]): T[] =>
  columns.sort((a, b) => Number(a.multiCell) - Number(b.multiCell) || compareStoredNames(a, b));

export function layoutOf(table: Table, header: Header, features: Features): Layout {
  const known = cellColumns(table);
  const store = ({ name, type: javaType }: HeaderColumn): StoredColumn => {
    const { type } = parseJavaType(javaType);
    const column = known.get(name);
    // Cassandra 3.0 had only frozen user types, and its headers do not say that they are.
    const unmarked = !features.since4 && type.kind === 'udt' && column?.type.kind === 'udt' && column.type.frozen;
    return { name, slot: column?.position ?? NO_SLOT, width: widthOf(type), multiCell: isMultiCell(type) && !unmarked };
  };
  const clusteringWidths = clusteringWidthsOf(header);
  const regulars = inStoredOrder(header.regulars.map(store));
  return {
    minTimestamp: header.minTimestamp,
    minLocalDeletionTime: header.minLocalDeletionTime,
    minTtl: header.minTtl,
    table,
    shape: shapeOf(table),
    features,
    clusteringWidths,
    plainRows: new PlainRows(table.clustering[0], clusteringWidths, regulars),
    statics: new ColumnSet(inStoredOrder(header.statics.map(store))),
    regulars: new ColumnSet(regulars),
  };
}
