import { type ReactElement, useState } from 'react';
import { decodeScript } from '../../cql/script/decode';
import { useAttempt } from '../design/attempt';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { chooseFiles, download } from '../design/user-files';
import { CATALOG } from './catalog';
import { MOST_CHARACTERS, parseLesson } from './format/parse';
import { fragmentOfOwn } from './open-lesson';
import { progressIn } from './progress';
import { Prose } from './prose';
import template from './template.md?raw';
import './lessons.css';

export default function LessonMenu({ close }: { close: () => void }): ReactElement {
  const [entries] = useState(() => [...CATALOG].map(([id, text]) => ({ id, ...parseLesson(text), ...progressIn(id) })));
  const { attempt, failure } = useAttempt();

  const openFile = async (): Promise<void> => {
    const [file] = await chooseFiles({ accept: '.md,.markdown,.txt' });
    if (!file) return;
    if (file.size > 4 * MOST_CHARACTERS) throw new Error(`${file.name} is too large to be a lesson.`);
    const markdown = decodeScript(new Uint8Array(await file.arrayBuffer()), file.name);
    // A fault is shown here, before the open database is left.
    parseLesson(markdown);
    location.assign(await fragmentOfOwn(markdown));
    close();
  };

  return (
    <div className="lesson-menu">
      <p className="soft">
        Five minutes each, in a scratch database. You have finished {entries.filter((it) => it.isFinished).length} of{' '}
        {entries.length}.
      </p>
      <div className="lesson-topics">
        {[...new Set(entries.map(({ topic }) => topic))].map((topic) => (
          <div key={topic}>
            <h2 className="caption">{topic}</h2>
            {entries.map(
              (entry, at) =>
                entry.topic === topic && (
                  <a key={entry.id} className="menu-item" href={`#lesson=${entry.id}`} onClick={close}>
                    <span className="lesson-number soft">{entry.isFinished ? <Icon name="check" /> : at + 1}</span>
                    <div>
                      <strong>{entry.title}</strong>
                      {entry.isFinished && <span className="visually-hidden">, finished</span>}
                      {entry.step > 0 && <span className="soft"> · at step {entry.step + 1}</span>}
                      <div className="soft lesson-aside">
                        <Prose tokens={entry.summary} />
                      </div>
                    </div>
                  </a>
                ),
            )}
          </div>
        ))}
      </div>
      <hr />
      <div className="controls">
        <span className="soft">Write your own, in Markdown.</span>
        <Button onClick={() => download('my-lesson.md', template, 'text/markdown')}>Download a template</Button>
        <Button onClick={() => attempt(openFile)}>Open a lesson file</Button>
      </div>
      {failure}
    </div>
  );
}
