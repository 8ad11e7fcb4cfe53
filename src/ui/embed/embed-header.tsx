import { type ReactElement, useEffect, useState } from 'react';
import { Masthead } from '../app/masthead';
import { isLesson, isOpen, type Visit } from '../app/workspace';
import { addressOf } from '../sharing/addresses';
import { makeLink } from '../sharing/share';
import { useStore } from '../state/store';
import './embed.css';

const QUIET_MILLIS = 200;

/** The link follows what the reader does in the frame, so that the full page goes on from there. */
export default function EmbedHeader({ visit }: { visit: Visit }): ReactElement {
  const { session, draft, view } = visit.desk;
  const [link, setLink] = useState(addressOf(location.hash));
  const isBusy = useStore(session.activity) !== undefined;
  const isLinkable = isOpen(useStore(visit.standing)) && !isBusy && !isLesson(visit.target);
  const text = useStore(draft.text);
  const selection = useStore(session.log.selection);
  const panel = useStore(view.panel);

  useEffect(() => {
    if (!isLinkable) return;
    const fallBack = (): void => setLink(addressOf(location.hash));
    const timer = setTimeout(() => makeLink(visit).then(setLink, fallBack), QUIET_MILLIS);
    return () => clearTimeout(timer);
  }, [visit, isLinkable, text, selection, panel]);

  return (
    <Masthead kind="embedded">
      <span className="soft one-line spacer">Runs in this frame. Nothing is saved.</span>
      <a href={link} target="_blank" rel="noopener">
        Open in full
      </a>
    </Masthead>
  );
}
