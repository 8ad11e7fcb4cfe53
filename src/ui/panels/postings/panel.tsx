import { lazy } from 'react';
import type { PanelDescriptor } from '../kit/contract';

export const panel: PanelDescriptor = {
  id: 'postings',
  title: 'Postings',
  order: 50,
  Body: lazy(() => import('./body')),
  explains: (events) => events.some(({ type }) => type === 'index-chosen' || type === 'index-write'),
};
