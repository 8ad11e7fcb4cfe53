import type { ReactElement } from 'react';
import type { Tone } from '../kit';
import type { Mark } from './story';

export const MARK_TONES: Record<Mark, Tone> = {
  answered: 'accent',
  late: 'expired',
  dropped: 'tombstone',
  down: 'skipped',
  stopped: 'skipped',
  stale: 'expired',
  hinted: 'plain',
  unhinted: 'skipped',
};

const CROSS = 'M-3.5 -3.5l7 7M3.5 -3.5l-7 7';

/** Drawn around the origin, about ten pixels wide. Each has a shape of its own, so colour is not needed. */
export function MarkShape({ mark }: { mark: Mark }): ReactElement {
  switch (mark) {
    case 'answered':
      return <circle className="solid" r="4.5" />;
    case 'late':
      return <path className="ring-hollow" d="M-4 -5h8l-8 10h8z" />;
    case 'stale':
      return <path className="solid" d="M0 -5l5.5 9.5h-11z" />;
    case 'hinted':
      return <path className="ring-hollow" d="M-6 -4h12v8h-12zl6 5l6 -5" />;
    default:
      return <path className="stroke" d={CROSS} />;
  }
}
