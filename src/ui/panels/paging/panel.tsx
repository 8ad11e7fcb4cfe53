import { lazy } from 'react';
import type { PanelDescriptor } from '../kit';

export const panel: PanelDescriptor = {
  id: 'paging',
  title: 'Paging',
  order: 40,
  Body: lazy(() => import('./body')),
  explains: (events) =>
    events.some(
      (event) =>
        (event.type === 'page-closed' && (!!event.cursor || event.subPages > 1)) ||
        (event.type === 'read-planned' && !!event.resumedFrom),
    ),
};
