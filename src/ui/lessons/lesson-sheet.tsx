import { type ReactElement, useState } from 'react';
import { WorkerConnection } from '../connection/worker-connection';
import { useAttempt } from '../design/attempt';
import { Button } from '../design/controls';
import { CopyButton } from '../design/copy-button';
import { download } from '../design/user-files';
import { Note } from '../panels/kit/parts';
import { addressOf, embedSnippet } from '../sharing/addresses';

import { COMFORTABLE_LENGTH } from '../sharing/link';
import { type Lesson, scriptThrough } from './format/lesson';
import { verifyLesson } from './format/verify';
import { quietRunner } from './quiet-run';
import type { Edition } from './walk';

/** In a database of its own. */
async function tryOut(lesson: Lesson): Promise<string[]> {
  const connection = new WorkerConnection(() => undefined);
  try {
    await connection.call((workbench) => workbench.open({ kind: 'scratch' }));
    return await verifyLesson(lesson, quietRunner(connection));
  } finally {
    await connection.close();
  }
}

export default function LessonSheet({ edition: { id, markdown, lesson } }: { edition: Edition }): ReactElement {
  const [findings, setFindings] = useState<readonly string[]>();
  const { attempt, isBusy, failure } = useAttempt();
  const link = addressOf(location.hash);
  const isAllCql = lesson.steps.every(
    (step) => step.script?.language !== 'ts' && scriptThrough(step)?.language !== 'ts',
  );
  return (
    <div className="sheet">
      <h2 className="caption">Share this lesson</h2>
      <p>A reader gets the lesson in a database of their own. The file is plain Markdown, for you to change.</p>
      <div className="controls">
        <CopyButton label="Copy link" text={() => link} />
        <CopyButton label="Copy embed code" text={() => embedSnippet(location.hash)} />
        <Button onClick={() => download(`${id ?? lesson.title}.md`, markdown, 'text/markdown')}>Download</Button>
        {isAllCql && (
          <Button disabled={isBusy} onClick={() => attempt(async () => setFindings(await tryOut(lesson)))}>
            Test the lesson
          </Button>
        )}
      </div>
      {link.length > COMFORTABLE_LENGTH && (
        <Note tone="expired">Chat and mail programs may cut a link this long. Send the file.</Note>
      )}
      {failure}
      <div role="status">
        {findings?.length === 0 && <Note tone="live">Every step ran, and all that the lesson expects came true.</Note>}
        {findings?.map((finding, at) => (
          <Note key={at} tone="tombstone">
            {finding}
          </Note>
        ))}
      </div>
    </div>
  );
}
