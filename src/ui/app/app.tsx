import { lazy, type ReactElement, Suspense, useEffect, useMemo } from 'react';
import { Console } from '../console/console';
import { Boundary } from '../design/boundary';
import { Textures } from '../panels/kit/textures';
import { TooltipLayer } from '../design/tooltip';
import { PanelHost } from '../panels/panel-host';
import { Results } from '../results/results';
import { SchemaTree } from '../schema/schema-tree';
import { CurrentDesk } from '../state/desk';
import type { Preferences } from '../state/preferences';
import { Store, useStore } from '../state/store';
import { Header } from './header';
import { Layout } from './layout';
import { Notices } from './notices';
import { isLesson, type Visit, type Workspace } from './workspace';

const EmbedHeader = lazy(() => import('../embed/embed-header'));
const LessonPane = lazy(() => import('../lessons/lesson-pane'));
const Presenter = lazy(() => import('../presenter/presenter'));

const STUCK = 'The engine did not answer.';

/** The rest of the page is fetched for offline use only once the first result, and Monaco, have had the line. */
const OFFLINE_DELAY_MILLIS = 3000;

interface AppProps {
  readonly workspace: Workspace;
  readonly preferences: Preferences;
}

export interface ModeProps extends AppProps {
  readonly visit: Visit;
  readonly isOpening: boolean;
  readonly onStuck: () => void;
}

function Playground({ workspace, visit, preferences: usual, isOpening, onStuck }: ModeProps): ReactElement {
  const isEmbedded = useStore(workspace.mode) === 'embed';
  const hasLesson = isLesson(visit.target);
  // Where room is short the schema starts folded away, whatever this browser's user likes otherwise.
  const preferences = useMemo(
    () => (isEmbedded || hasLesson ? { ...usual, showsSchema: new Store(false), showsLog: new Store(false) } : usual),
    [usual, isEmbedded, hasLesson],
  );
  return (
    <Layout
      preferences={preferences}
      header={
        isEmbedded ? (
          <EmbedHeader visit={visit} />
        ) : (
          <Header workspace={workspace} visit={visit} theme={preferences.theme} />
        )
      }
      notices={<Notices workspace={workspace} visit={visit} />}
      lesson={hasLesson && <LessonPane workspace={workspace} visit={visit} />}
      schema={<SchemaTree isOpening={isOpening} />}
      console={<Console preferences={preferences} isOpening={isOpening} onStuck={onStuck} />}
      results={<Results showsLog={preferences.showsLog} />}
      panels={<PanelHost isOpening={isOpening} />}
    />
  );
}

export function App({ workspace, preferences }: AppProps): ReactElement {
  const visit = useStore(workspace.visit);
  const mode = useStore(workspace.mode);
  const isOpening = useStore(visit.standing).kind === 'opening';
  const Page = mode === 'present' && !isLesson(visit.target) ? Presenter : Playground;

  useEffect(() => {
    if (isOpening || mode === 'embed' || !import.meta.env.PROD) return;
    const keep = (): void => void import('../offline/offline').then((it) => it.keepOffline()).catch(() => undefined);
    const timer = setTimeout(keep, OFFLINE_DELAY_MILLIS);
    return () => clearTimeout(timer);
  }, [isOpening, mode]);

  return (
    <CurrentDesk key={visit.id} value={visit.desk}>
      <TooltipLayer>
        <Textures />
        <Boundary>
          <Suspense>
            <Page {...{ workspace, visit, preferences, isOpening }} onStuck={() => workspace.restart(STUCK)} />
          </Suspense>
        </Boundary>
      </TooltipLayer>
    </CurrentDesk>
  );
}
