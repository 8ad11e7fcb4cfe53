import type { Span } from '../../cql/errors';
import type { PanelFocus, RowRef } from '../panels/kit/contract';
import { Store } from './store';

/** What the user is looking at, beyond the selected result. */
export class View {
  /** No id means the first panel. */
  readonly panel = new Store<{ readonly id?: string; readonly focus?: PanelFocus }>({});
  /** The id of the table that was last picked, or that a selected result was about. */
  readonly table = new Store<string | undefined>(undefined);
  readonly node = new Store<number | undefined>(undefined);
  readonly hoveredRow = new Store<RowRef | null>(null);
  readonly hoveredSpan = new Store<Span | null>(null);
}
