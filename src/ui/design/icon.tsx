import type { ReactElement } from 'react';

/** Strokes on a grid of 16. */
const PATHS = {
  play: 'M5 3.2v9.6L12.5 8z',
  playAll: 'M2.5 4v8L8 8zM8.5 4v8L14 8z',
  stop: 'M4.5 4.5h7v7h-7z',
  down: 'm4.5 6.5 3.5 3.5 3.5-3.5',
  right: 'm6.5 4.5 3.5 3.5-3.5 3.5',
  close: 'm4.5 4.5 7 7m0-7-7 7',
  check: 'm3.5 8.5 3 3 6-7',
  warning: 'M8 2.5 14 13H2zM8 6.8v2.4m0 1.9v.1',
  clock: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M8 5v3.2l2 1.3',
  link: 'm6.5 9.5 3-3M7.5 4.5l.9-.9a2.8 2.8 0 0 1 4 4l-.9.9M8.5 11.5l-.9.9a2.8 2.8 0 0 1-4-4l.9-.9',
  database: 'M3 4.5c0-2.7 10-2.7 10 0s-10 2.7-10 0v7c0 2.7 10 2.7 10 0v-7M3 8c0 2.7 10 2.7 10 0',
  sidebar: 'M2.5 3.5h11v9h-11zM6.5 3.5v9',
  theme: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11v11M8 5.5l3-1.7M8 8.5l5-2.8M8 11.5l5.4-3',
  import: 'M8 10V2.5M5 5.5l3-3 3 3M2.5 10v3.5h11V10',
  export: 'M8 2.5V10M5 7l3 3 3-3M2.5 10v3.5h11V10',
  save: 'M8 2.5v8M5 7.5l3 3 3-3M3 13.5h10',
  copy: 'M5.5 5.5h8v8h-8zM3 10.5h-.5v-8h8V3',
} as const;

export type IconName = keyof typeof PATHS;

export const Icon = ({ name }: { name: IconName }): ReactElement => (
  <svg className={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden>
    <path d={PATHS[name]} />
  </svg>
);
