import { type ReactElement, useEffect, useState } from 'react';
import type { Bytes } from '../../cql/bytes';
import { fieldTypes, itemType, pairsOf, unpackFields, unpackItems } from '../../cql/types/composite';
import { formatLiteral } from '../../cql/types/format';
import { typeName } from '../../cql/types/names';
import { isScalar } from '../../cql/types/text';
import type { CqlType } from '../../cql/types/type';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { copyText } from '../design/user-files';
import { clip, formatCount, plural } from '../design/numbers';
import { Facts } from '../panels/kit/parts';
import { describeRole, RoleBadge } from '../schema/roles';
import { useDesk } from '../state/desk';
import { type CellFacts, fetchCellFacts } from './cell-facts';
import type { CellAddress } from './grid-layout';
import { preview, type Sheet, valueText } from './sheet';

const MOST_PARTS = 200;
const MOST_CHARACTERS = 20_000;

interface ValueProps {
  readonly type: CqlType;
  readonly bytes: Bytes | null;
}

function partsOf(type: CqlType, bytes: Bytes): (ValueProps & { readonly label: string })[] {
  if (isScalar(type)) return [];
  if (type.kind === 'tuple' || type.kind === 'udt') {
    const values = unpackFields(bytes);
    const label = (at: number): string => (type.kind === 'udt' ? type.fields[at].name : String(at));
    return fieldTypes(type).map((field, at) => ({ label: label(at), type: field, bytes: values[at] ?? null }));
  }
  const items = unpackItems(type, bytes);
  if (type.kind !== 'map')
    return items.map((item, at) => ({ label: String(at), type: itemType(type, at), bytes: item }));
  return pairsOf(items).map(([key, value]) => ({
    label: clip(formatLiteral(type.key, key), 40),
    type: type.value,
    bytes: value,
  }));
}

function Value({ type, bytes }: ValueProps): ReactElement {
  if (!bytes) return <i className={preview(type, bytes).kind}>{preview(type, bytes).text}</i>;
  const parts = partsOf(type, bytes);
  if (parts.length === 0) return <span className="value">{clip(valueText(type, bytes), MOST_CHARACTERS)}</span>;
  const shown = parts
    .slice(0, MOST_PARTS)
    .map(({ label, ...part }) => [label, <Value key={label} {...part} />] as const);
  const rest = parts.length > MOST_PARTS ? `${formatCount(parts.length - MOST_PARTS)} more` : undefined;
  return <Facts facts={[...shown, ['…', rest]]} />;
}

interface CellDetailProps {
  readonly sheet: Sheet;
  readonly cell: CellAddress;
  readonly onClose: () => void;
}

/** One value in full, with when it was written. */
export default function CellDetail({ sheet, cell, onClose }: CellDetailProps): ReactElement {
  const { session } = useDesk();
  const { name, type, column } = sheet.columns[cell.column];
  const bytes = sheet.rows[cell.row][cell.column];
  const [facts, setFacts] = useState<CellFacts>();

  useEffect(() => {
    let isWanted = true;
    const show = (found: CellFacts): void => void (isWanted && setFacts(found));
    fetchCellFacts(session, sheet, cell).then(show, (error: Error) => show(error.message));
    return () => void (isWanted = false);
  }, [session, sheet, cell]);

  const about = [
    typeName(type),
    column && column.kind !== 'regular' && describeRole(column),
    bytes !== null && plural(bytes.length, 'byte'),
  ];
  return (
    <div className="cell-detail" role="group" aria-label="Cell">
      <div className="controls">
        <RoleBadge column={column} />
        <strong className="code one-line">{name}</strong>
        <span className="soft one-line">{about.filter(Boolean).join(' · ')}</span>
        <span className="spacer" />
        <Button
          kind="quiet"
          aria-label="Copy as a CQL literal"
          title="Copy as a CQL literal"
          onClick={() => void copyText(formatLiteral(type, bytes))}
        >
          <Icon name="copy" />
        </Button>
        <Button kind="quiet" aria-label="Close the cell" onClick={onClose}>
          <Icon name="close" />
        </Button>
      </div>
      <div className="scrolls" tabIndex={0}>
        <div className="code">
          <Value type={type} bytes={bytes} />
        </div>
        {typeof facts === 'string' ? <p className="soft">{facts}</p> : facts && <Facts facts={facts} />}
      </div>
    </div>
  );
}
