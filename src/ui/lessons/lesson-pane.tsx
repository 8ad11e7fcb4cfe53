import { lazy, type ReactElement } from 'react';
import { storedTarget, type Visit, type Workspace } from '../app/workspace';
import { Icon } from '../design/icon';
import { Popover } from '../design/popover';
import { Button } from '../design/controls';
import { useStore } from '../state/store';
import { CATALOG } from './catalog';
import { StepView } from './step-view';
import type { Walk } from './walk';
import './lessons.css';

const LessonSheet = lazy(() => import('./lesson-sheet'));

interface LessonPaneProps {
  readonly workspace: Workspace;
  readonly visit: Visit;
}

function Steps({ workspace, visit: { target }, walk }: LessonPaneProps & { readonly walk: Walk }): ReactElement {
  const { index, isSettled } = useStore(walk.place);
  const isEmbedded = useStore(workspace.mode) === 'embed';
  const { id, lesson } = walk.edition;
  const ids = [...CATALOG.keys()];
  const following = id === undefined ? undefined : ids[ids.indexOf(id) + 1];
  const reopen = (step: number): void => void (target.kind === 'link' && workspace.open({ ...target, step }));
  const kind = isSettled ? 'primary' : undefined;
  return (
    <>
      <div className="bar">
        <h2 className="one-line spacer" title={lesson.title}>
          {lesson.title}
        </h2>
        <Popover label="Share this lesson" kind="quiet" button={<Icon name="link" />}>
          {() => <LessonSheet edition={walk.edition} />}
        </Popover>
        {!isEmbedded && (
          <Button kind="quiet" aria-label="Leave the lesson" onClick={() => void workspace.open(storedTarget())}>
            <Icon name="close" />
          </Button>
        )}
      </div>
      <progress aria-label="Steps done" value={index + Number(isSettled)} max={lesson.steps.length} />
      <StepView key={index} walk={walk} onReset={() => reopen(index)} />
      <div className="bar lesson-foot">
        <Button disabled={index === 0} onClick={() => reopen(index - 1)}>
          Back
        </Button>
        <span className="soft spacer">
          Step {index + 1} of {lesson.steps.length}
        </span>
        {index + 1 < lesson.steps.length ? (
          <Button kind={kind} onClick={() => void walk.next()}>
            Next step
          </Button>
        ) : (
          following && (
            <Button kind={kind} onClick={() => location.assign(`#lesson=${following}`)}>
              Next lesson
            </Button>
          )
        )}
      </div>
    </>
  );
}

export default function LessonPane({ workspace, visit }: LessonPaneProps): ReactElement {
  const walk = useStore(visit.walk);
  return (
    <section className="pane lesson" aria-label="Lesson">
      {walk && <Steps workspace={workspace} visit={visit} walk={walk} />}
    </section>
  );
}
