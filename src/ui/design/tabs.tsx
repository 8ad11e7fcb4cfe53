import { type KeyboardEvent, type ReactElement, useEffect, useRef } from 'react';

interface Tab {
  readonly id: string;
  readonly title: string;
  /** Shown as a dot, and read out as the tab's description. */
  readonly mark?: string;
}

interface TabsProps {
  readonly label: string;
  readonly tabs: readonly Tab[];
  readonly selected: string | undefined;
  /** The id of the element with the role `tabpanel`. */
  readonly controls: string;
  readonly onSelect: (id: string) => void;
}

export function Tabs({ label, tabs, selected, controls, onSelect }: TabsProps): ReactElement {
  const list = useRef<HTMLDivElement>(null);
  const at = tabs.findIndex((tab) => tab.id === selected);

  useEffect(() => {
    const tab = list.current?.children[at];
    if (tab instanceof HTMLElement) list.current?.scrollTo({ left: tab.offsetLeft - list.current.clientWidth / 3 });
  }, [at]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const next = (wanted + tabs.length) % tabs.length;
    onSelect(tabs[next].id);
    list.current?.querySelectorAll('button')[next].focus();
  };

  return (
    <div ref={list} className="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map(({ id, title, mark }) => (
        <button
          key={id}
          type="button"
          role="tab"
          data-id={id}
          aria-selected={id === selected}
          aria-controls={controls}
          tabIndex={id === selected ? 0 : -1}
          title={mark}
          data-marked={mark !== undefined}
          onClick={() => onSelect(id)}
        >
          {title}
        </button>
      ))}
    </div>
  );
}
