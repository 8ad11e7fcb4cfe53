import { lazy } from 'react';
import type { PanelDescriptor } from '../kit';

export const panel: PanelDescriptor = {
  id: 'read-path',
  title: 'Read path',
  order: 10,
  Body: lazy(() => import('./body')),
  explains: (events) => events.some(({ type }) => type === 'page-closed' || type === 'memtable-write'),
};
