import { lazy } from 'react';
import type { PanelDescriptor } from '../kit';

export const panel: PanelDescriptor = {
  id: 'slices',
  title: 'Slices',
  order: 30,
  Body: lazy(() => import('./body')),
  explains: (events) =>
    ['read-planned', 'partition-merged'].every((wanted) => events.some(({ type }) => type === wanted)),
};
