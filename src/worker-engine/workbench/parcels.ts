import type { Bytes } from '../../cql/bytes';
import type { Answer, ScriptUpdate } from './messages';

type Rows = (Bytes | null)[][];

/** Receiving so many cells takes the page about 10 ms. */
const CELLS_PER_MESSAGE = 40_000;

/** With paging off a result may have a million rows. As one message they would stall the page, so it asks for them in parts. */
export class Parcels {
  private readonly held = new Map<number, { readonly rows: Rows; readonly size: number; taken: number }>();
  private count = 0;

  /** A large answer leaves its rows here, and names them by `parcel`. */
  lighten<Heavy extends Answer>(answer: Heavy): Heavy {
    const result = answer.response?.result;
    if (result?.kind !== 'rows') return answer;
    const size = Math.ceil(CELLS_PER_MESSAGE / result.columns.length);
    if (result.rows.length <= size) return answer;
    this.held.set(++this.count, { rows: result.rows, size, taken: 0 });
    return { ...answer, parcel: this.count, response: { ...answer.response, result: { ...result, rows: [] } } };
  }

  lightenUpdate(update: ScriptUpdate): ScriptUpdate {
    const reports = update.reports.map((report) => ({
      ...this.lighten(report),
      laterPages: report.laterPages?.map((page) => this.lighten(page)),
    }));
    return { ...update, reports };
  }

  /** The next rows, or none once all have been taken. */
  take(parcel: number): Rows {
    const held = this.held.get(parcel);
    const rows = held?.rows.slice(held.taken, (held.taken += held.size)) ?? [];
    if (rows.length === 0) this.held.delete(parcel);
    return rows;
  }
}
