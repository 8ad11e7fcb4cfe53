import type { ReactElement } from 'react';
import { nameOf, type Visit, type Workspace } from '../app/workspace';
import { NameForm } from './name-form';
import { createAndOpen } from './operations';

export default function KeepCopy({
  workspace,
  visit: { target },
}: {
  workspace: Workspace;
  visit: Visit;
}): ReactElement {
  const suggestion =
    target.kind === 'link' ? 'from a link' : target.kind === 'copy' ? nameOf(target) : `${target.name} copy`;
  return (
    <NameForm
      title="Keep a copy in this browser"
      action="Keep"
      suggestion={suggestion}
      onSubmit={(name) => createAndOpen(workspace, name, 'open')}
    />
  );
}
