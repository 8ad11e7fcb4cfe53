import type { ReactElement } from 'react';
import type { SampleView } from '../../../worker-engine/inspect/support/summary-window';
import { Facts, formatCount, plural } from '../kit';

export const sampleFacts =
  ({ entry, key, ordinal, interval }: SampleView) =>
  (): ReactElement => (
    <Facts
      facts={[
        ['Summary entry', entry === null ? 'dropped at this level' : formatCount(entry)],
        ['Key', key.text],
        ['Token', key.token],
        ['Place in the file', formatCount(ordinal + 1)],
        ['Interval after it', entry === null ? undefined : plural(interval, 'index entry', 'index entries')],
      ]}
    />
  );
