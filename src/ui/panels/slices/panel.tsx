import { lazy } from 'react';
import type { PanelDescriptor } from '../kit';

export const panel: PanelDescriptor = {
  id: 'slices',
  title: 'Slices',
  order: 30,
  Body: lazy(() => import('./body')),
  explains: (events) => events.some(({ type }) => type === 'partition-merged'),
};
