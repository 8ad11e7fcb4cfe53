import { createContext, useContext } from 'react';
import type { Span } from '../../../cql/errors';
import type { EventOf, EventType, TraceEvent } from '../../../worker-engine/trace/trace';
import { useStore } from '../../state/store';
import type { PanelContext, RowRef } from './contract';

export const CurrentPanel = createContext<PanelContext | null>(null);

export function usePanel(): PanelContext {
  const context = useContext(CurrentPanel);
  if (!context) throw new Error('usePanel is for components inside a panel.');
  return context;
}

/** The events of one type; of one node, if that is given. */
export const eventsOf = <Type extends EventType>(
  events: readonly TraceEvent[],
  type: Type,
  node?: number,
): EventOf<Type>[] =>
  events.filter((event): event is EventOf<Type> => event.type === type && (node === undefined || event.node === node));

/** The row under the pointer, in the grid or in a picture. */
export function useHoveredRow(): [RowRef | null, (row: RowRef | null) => void] {
  const { hoveredRow } = usePanel().actions;
  return [useStore(hoveredRow), hoveredRow.set];
}

/** The WHERE relation under the pointer, in the editor or in a picture. */
export function useHoveredSpan(): [Span | null, (span: Span | null) => void] {
  const { hoveredSpan } = usePanel().actions;
  return [useStore(hoveredSpan), hoveredSpan.set];
}

/** Whether both name the same row, or one holds the other. */
export const rowsMeet = (a: RowRef | null, b: RowRef | null): boolean =>
  a !== null &&
  b !== null &&
  a.key === b.key &&
  a.clustering.every((value, index) => index >= b.clustering.length || value === b.clustering[index]);

export const spansMeet = (a: Span | null | undefined, b: Span | null | undefined): boolean =>
  a != null && b != null && a.start < b.end && b.start < a.end;
