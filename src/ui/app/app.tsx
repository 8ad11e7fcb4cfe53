import type { ReactElement } from 'react';
import { Console } from '../console/console';
import { Textures } from '../panels/kit/textures';
import { TooltipLayer } from '../panels/kit/tooltip';
import { PanelHost } from '../panels/panel-host';
import { Results } from '../results/results';
import { SchemaTree } from '../schema/schema-tree';
import { CurrentDesk } from '../state/desk';
import type { Preferences } from '../state/preferences';
import { useStore } from '../state/store';
import { Header } from './header';
import { Layout } from './layout';
import { Notices } from './notices';
import type { Workspace } from './workspace';

const STUCK = 'The engine did not answer.';

export function App({ workspace, preferences }: { workspace: Workspace; preferences: Preferences }): ReactElement {
  const visit = useStore(workspace.visit);
  const isOpening = useStore(visit.standing).kind === 'opening';
  return (
    <CurrentDesk key={visit.id} value={visit.desk}>
      <TooltipLayer>
        <Textures />
        <Layout
          preferences={preferences}
          header={<Header workspace={workspace} visit={visit} theme={preferences.theme} />}
          notices={<Notices workspace={workspace} visit={visit} />}
          schema={<SchemaTree isOpening={isOpening} />}
          console={<Console preferences={preferences} isOpening={isOpening} onStuck={() => workspace.restart(STUCK)} />}
          results={<Results showsLog={preferences.showsLog} />}
          panels={<PanelHost isOpening={isOpening} />}
        />
      </TooltipLayer>
    </CurrentDesk>
  );
}
