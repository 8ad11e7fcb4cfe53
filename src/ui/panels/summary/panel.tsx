import { lazy } from 'react';
import type { PanelDescriptor } from '../kit/contract';

export const panel: PanelDescriptor = {
  id: 'summary',
  title: 'Index summary',
  order: 20,
  Body: lazy(() => import('./body')),
  explains: (events) =>
    events.some((event) => event.type === 'sstable-lookup' || (event.type === 'sstable-scan' && event.search !== null)),
};
