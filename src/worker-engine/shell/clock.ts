/** `CLOCK` shows the database's time, and `CLOCK ADVANCE 11d` moves it on. */
import { atSpan, invalid } from '../../cql/errors';
import { clockCommand } from '../../cql/syntax/parse-commands';
import { parseWith } from '../../cql/syntax/parser';
import { addMonths, MILLIS_PER_DAY } from '../../cql/types/calendar';
import { Duration, toDuration } from '../../cql/types/duration';
import { parseText } from '../../cql/types/text';
import { formatTimestamp } from '../../cql/types/timestamp';
import { NATIVE } from '../../cql/types/type';
import { done } from '../host/task';
import { advanceClock, clockOffset } from '../query/clock';
import { bareStatement, type PrepareContext, type PreparedStatement } from '../query/statement';
import { printed } from './printed';

/** Format `nb` keeps the second of a deletion in 31 bits. */
const LAST_MILLIS = Date.UTC(2038, 0, 1);
const NANOS_PER_MILLI = 1_000_000n;

/** A month's length depends on when it starts. */
function millisIn({ months, days, nanoseconds }: Duration, now: number): number {
  const today = Math.floor(now / MILLIS_PER_DAY);
  return (addMonths(today, months) - today + days) * MILLIS_PER_DAY + Number(nanoseconds / NANOS_PER_MILLI);
}

function report(now: number, offset: number): string {
  const ahead = new Duration(0, Math.floor(offset / MILLIS_PER_DAY), BigInt(offset % MILLIS_PER_DAY) * NANOS_PER_MILLI);
  return `The clock reads ${formatTimestamp(BigInt(now), ' ')} UTC${offset > 0 ? `, ${ahead.toString()} ahead of real time` : ''}.`;
}

export function prepareClock({ text }: PrepareContext): PreparedStatement {
  const amount = parseWith(text, clockCommand);
  const duration = amount && atSpan(amount.span, () => toDuration(parseText(NATIVE.duration, amount.text)));
  return bareStatement(duration !== undefined, ({ database: { storage }, moment }) => {
    const millis = duration ? millisIn(duration, moment.millis) : 0;
    if (duration && !(moment.millis + millis < LAST_MILLIS)) {
      throw invalid('The clock cannot be moved past the end of 2037.', {
        span: amount.span,
        hint: 'The SSTable format that Cassandra 5.0 writes by default cannot record a deletion after January 2038.',
      });
    }
    if (millis > 0) advanceClock(storage, millis);
    return done(printed(report(moment.millis + millis, clockOffset(storage))));
  });
}
