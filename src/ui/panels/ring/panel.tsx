import { lazy } from 'react';
import type { PanelDescriptor } from '../kit';

export const panel: PanelDescriptor = {
  id: 'ring',
  title: 'Ring',
  order: 70,
  Body: lazy(() => import('./body')),
  explains: (events) =>
    events.some(({ type }) => type === 'message' || type === 'streamed' || type === 'hints-replayed'),
  allNodes: true,
};
