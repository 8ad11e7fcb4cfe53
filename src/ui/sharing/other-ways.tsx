import type { ReactElement } from 'react';
import type { Workspace } from '../app/workspace';
import { CopyButton } from '../design/copy-button';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { present } from '../presenter/present';
import { useDesk } from '../state/desk';
import { embedSnippet } from './addresses';

import { resultsToQuote, toMarkdown } from './markdown';

/** What Share offers beside the link. */
export function OtherWays({ workspace, link }: { workspace: Workspace; link: string | undefined }): ReactElement {
  const { session, draft } = useDesk();
  const markdown = (): string => {
    const text = draft.text.get();
    return toMarkdown(text, resultsToQuote(text, session.log.results.get(), session.log.selected), link);
  };
  return (
    <>
      <hr />
      <div className="controls">
        <CopyButton label="Copy as Markdown" text={markdown} />
        {link && <CopyButton label="Copy embed code" text={() => embedSnippet(new URL(link).hash)} />}
        <Button title="Step through the editor's script in large type" onClick={() => present(workspace)}>
          <Icon name="play" />
          Present
        </Button>
      </div>
    </>
  );
}
