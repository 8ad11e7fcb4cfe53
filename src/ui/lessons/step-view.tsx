import { type ReactElement, useEffect, useRef } from 'react';
import { Icon } from '../design/icon';
import { Button } from '../design/controls';
import { Note, Why } from '../panels/kit/parts';
import { useDesk } from '../state/desk';
import { useStore } from '../state/store';
import { Prose } from './prose';
import type { Walk } from './walk';

function Prediction({ walk }: { walk: Walk }): ReactElement {
  const { choice, isSettled } = useStore(walk.place);
  return (
    <fieldset className="choices" disabled={isSettled}>
      <legend className="caption">Your prediction</legend>
      {walk.step.choices.map(({ label, isRight }, at) => {
        const isJudged = isSettled && (isRight || at === choice);
        return (
          <label key={at} className={isJudged ? (isRight ? 'tone-live' : 'tone-tombstone') : undefined}>
            <input type="radio" name="prediction" checked={at === choice} onChange={() => walk.choose(at)} />
            <span className="spacer">
              <Prose tokens={label} />
            </span>
            {isJudged && <Icon name={isRight ? 'check' : 'close'} />}
            {isJudged && <span className="visually-hidden">{isRight ? 'This is right.' : 'This is wrong.'}</span>}
          </label>
        );
      })}
    </fieldset>
  );
}

export function StepView({ walk, onReset }: { walk: Walk; onReset: () => void }): ReactElement {
  const { session } = useDesk();
  const { index, choice, isSettled, objections } = useStore(walk.place);
  const isBusy = useStore(session.activity) !== undefined;
  const { title, introduction, choices, script, explanation, task } = walk.step;
  const heading = useRef<HTMLHeadingElement>(null);
  const outcome = useRef<HTMLDivElement>(null);
  const [objection] = objections;

  // An embedded lesson must not pull its host's page along.
  useEffect(() => void (document.hasFocus() && heading.current?.focus()), []);
  useEffect(() => {
    if (objection || (isSettled && (script || task))) outcome.current?.scrollIntoView({ block: 'nearest' });
  }, [isSettled, objection, script, task]);

  const verdict = task ? 'Solved.' : choice !== undefined && (choices[choice].isRight ? 'Right.' : 'Not quite.');
  return (
    <div className="scrolls lesson-step" role="group" aria-label="Step" tabIndex={0}>
      {index === 0 && (
        <div className="soft">
          <Prose tokens={walk.edition.lesson.summary} />
        </div>
      )}
      <h3 ref={heading} tabIndex={-1}>
        {title}
      </h3>
      <Prose tokens={introduction} />
      {script && !task && <pre className="code-block lesson-script">{script.text}</pre>}
      {choices.length > 0 && <Prediction walk={walk} />}
      {!isSettled && (
        <div className="controls">
          <Button kind="primary" disabled={isBusy} onClick={() => void (task ? walk.check() : walk.run())}>
            <Icon name={task ? 'check' : 'play'} />
            {task ? 'Check' : 'Run and see'}
          </Button>
          <span className="soft lesson-aside">
            {task ? 'Edit and run in the editor first.' : 'Runs the script in the editor.'}
          </span>
        </div>
      )}
      <div ref={outcome} className="lesson-outcome" role="status">
        {isSettled && verdict && <strong>{verdict}</strong>}
        {isSettled && <Prose tokens={explanation} />}
        {objection && (
          <Note tone="expired">
            <strong>{task ? 'Not yet.' : 'The database did not answer as the lesson expects.'}</strong>
            {objection.statement && <pre>{objection.statement}</pre>}
            <p>{objection.message}</p>
            <Button onClick={onReset}>Start this step afresh</Button>
          </Note>
        )}
      </div>
      {task && task.hint.length > 0 && !isSettled && (
        <Why question="A hint">
          <Prose tokens={task.hint} />
        </Why>
      )}
      {task && (
        <Why question="A solution">
          <pre className="code-block">{task.solution.text}</pre>
          <div className="controls">
            <Button onClick={() => walk.edit(task.solution)}>Put it in the editor</Button>
          </div>
        </Why>
      )}
    </div>
  );
}
