import { lazy } from 'react';
import type { PanelDescriptor } from '../kit';

const EXPLAINED = ['message', 'replicas-unavailable', 'streamed', 'hints-replayed'];

export const panel: PanelDescriptor = {
  id: 'ring',
  title: 'Ring',
  order: 70,
  Body: lazy(() => import('./body')),
  explains: (events) => events.some(({ type }) => EXPLAINED.includes(type)),
  allNodes: true,
};
