import { type ReactElement, useEffect, useEffectEvent, useLayoutEffect, useMemo, useState } from 'react';
import type { ModeProps } from '../app/app';
import { Masthead, ThemeSwitch } from '../app/masthead';
import { Layout } from '../app/layout';
import { Notices } from '../app/notices';
import { ActivityLine } from '../console/activity-line';
import { Button } from '../design/controls';
import { PanelHost } from '../panels/panel-host';
import { Results } from '../results/results';
import { Store, useStore } from '../state/store';
import { slidesOf } from './slides';
import './presenter.css';

/** Large type, and a key for each beat: show a statement, run it, show the next. Going back undoes nothing. */
export default function Presenter({ workspace, visit, preferences, isOpening, onStuck }: ModeProps): ReactElement {
  const { session, draft, view } = visit.desk;
  const text = useStore(draft.text);
  const slides = useMemo(() => slidesOf(text), [text]);
  const [layout] = useState(() => ({
    ...preferences,
    showsSchema: new Store(false),
    showsLog: new Store(false),
    consoleWidth: new Store(40),
    editorHeight: new Store(42),
  }));
  const [index, setIndex] = useState(0);
  /** The id of the result of each slide that has run. */
  const [results, setResults] = useState<readonly (number | undefined)[]>([]);
  const slide = slides.at(index);
  const hasRun = index < results.length;

  const show = (at: number): void => {
    if (at < 0 || at >= slides.length) return;
    setIndex(at);
    const id = results[at];
    if (id === undefined) return;
    session.log.select(id);
    if (slides[at].panel) view.panel.set({ id: slides[at].panel });
  };

  const forward = async (): Promise<void> => {
    if (!slide || session.activity.get()) return;
    if (hasRun) return show(index + 1);
    await session.perform(async () => {
      await session.script(slide.script);
      if (slide.panel) view.panel.set({ id: slide.panel });
      setResults([...results, session.log.selected?.id]);
    });
  };

  const leave = (): void => {
    history.replaceState(history.state, '', location.pathname + location.hash);
    workspace.mode.set('full');
  };

  const onKeyDown = useEffectEvent((event: KeyboardEvent): void => {
    const { key, target, repeat, altKey, ctrlKey, metaKey } = event;
    const isWithin = (selector: string): boolean => target instanceof Element && target.closest(selector) !== null;
    if (event.defaultPrevented || repeat || altKey || ctrlKey || metaKey || isWithin('input, select, textarea')) return;
    const tab =
      /^[1-9]$/.test(key) && document.querySelectorAll<HTMLElement>('.panel-host [role=tab]')[Number(key) - 1];
    if (key === 'ArrowRight' || key === 'PageDown' || (key === ' ' && !isWithin('button, summary'))) void forward();
    else if (key === 'ArrowLeft' || key === 'PageUp') show(index - 1);
    else if (key.toLowerCase() === 'n') void session.nextPage();
    else if (key === 'Escape' && !document.querySelector(':popover-open')) leave();
    else if (tab) view.panel.set({ id: tab.dataset.id });
    else return;
    event.preventDefault();
  });

  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);

  useLayoutEffect(() => {
    document.documentElement.classList.add('presenting');
    return () => document.documentElement.classList.remove('presenting');
  }, []);

  return (
    <Layout
      preferences={layout}
      header={
        <Masthead>
          <Button disabled={index === 0} onClick={() => show(index - 1)}>
            Back
          </Button>
          <Button kind="primary" disabled={hasRun && index + 1 >= slides.length} onClick={() => void forward()}>
            {hasRun ? 'Next' : 'Run'}
          </Button>
          <span role="status">
            {Math.min(index + 1, slides.length)} of {slides.length}
          </span>
          <span className="spacer" />
          <span className="soft one-line wide-only presenter-keys">← → step · 1–7 panel · N next page</span>
          <ThemeSwitch theme={preferences.theme} />
          <Button onClick={leave}>Leave</Button>
        </Masthead>
      }
      notices={<Notices workspace={workspace} visit={visit} />}
      schema={null}
      console={
        <section className="pane" aria-label="Statement">
          <div key={index} className="scrolls slide" role="group" aria-label="Slide" tabIndex={0}>
            {slide?.caption && <p className="lead">{slide.caption}</p>}
            {slide && <pre data-run={hasRun}>{slide.script}</pre>}
            {!slide && !isOpening && <p>The editor is empty. Leave, write a script, and present that.</p>}
          </div>
          <ActivityLine onStuck={onStuck} stuckAction="Restart the engine" />
        </section>
      }
      results={<Results showsLog={layout.showsLog} />}
      panels={<PanelHost isOpening={isOpening} />}
    />
  );
}
