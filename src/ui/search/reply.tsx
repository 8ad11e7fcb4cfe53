import { type ReactElement, useMemo } from 'react';
import type { Result } from '../../cql/requests';
import { Badge, formatMillis, plural } from '../panels/kit';
import TextOutput from '../results/text-output';
import { Chart } from './chart';
import { seriesIn } from './series';
import './reply.css';

const MOST_CHARTS = 12;

const STATUS_NAMES: Partial<Record<number, string>> = {
  200: 'OK',
  201: 'Created',
  400: 'Bad Request',
  404: 'Not Found',
  405: 'Method Not Allowed',
  408: 'Request Timeout',
  409: 'Conflict',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
};

/** What a reader would otherwise have to scroll for: why it failed, or how many items of a bulk request did. */
function troubleIn(text: string): string {
  type Failure = { readonly error?: { readonly reason: string } };
  const { error, items = [] } = JSON.parse(text) as Failure & { items?: Record<string, Failure>[] };
  const reasons = items.flatMap((item) => Object.values(item)[0].error?.reason ?? []);
  return error?.reason ?? `${reasons.length} of ${plural(items.length, 'item')} failed. The first: ${reasons[0]}`;
}

interface ReplyProps {
  readonly result: Extract<Result, { kind: 'text' }>;
  readonly millis: number;
}

/** The answer to a search request: its status, its JSON and, beside that, its aggregations as charts. */
export default function Reply({ result, millis }: ReplyProps): ReactElement {
  const { text, language, failed, status = 200 } = result;
  const series = useMemo(() => (language === 'json' ? seriesIn(text) : []), [text, language]);
  const trouble = useMemo(() => (failed ? troubleIn(text) : undefined), [text, failed]);
  return (
    <div className="search-reply">
      <p className="search-status" role="status">
        <Badge tone={status >= 400 ? 'tombstone' : trouble ? 'expired' : 'live'}>
          {status} {STATUS_NAMES[status]}
        </Badge>{' '}
        {trouble ?? <span className="soft">{formatMillis(millis)}</span>}
      </p>
      <div className="search-body">
        {text !== '' && <TextOutput result={result} />}
        {series.length > 0 && (
          <div className="search-charts scrolls" tabIndex={0} role="group" aria-label="Charts of the aggregations">
            {series.slice(0, MOST_CHARTS).map((one, n) => (
              <Chart key={n} series={one} />
            ))}
            {series.length > MOST_CHARTS && (
              <p className="soft">The JSON holds {series.length - MOST_CHARTS} more series.</p>
            )}
          </div>
        )}
      </div>
    </div>
  );
}
