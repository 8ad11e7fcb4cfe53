import { lazy } from 'react';
import type { PanelDescriptor } from '../kit';

export const panel: PanelDescriptor = {
  id: 'storage',
  title: 'Storage',
  order: 60,
  Body: lazy(() => import('./body')),
  explains: (events) =>
    events.some(({ type }) => type === 'flush' || type === 'compaction' || type === 'memtable-write'),
};
