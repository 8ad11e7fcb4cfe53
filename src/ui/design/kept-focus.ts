import { type RefObject, useEffect, useRef } from 'react';

const nameOf = (element: Element): string =>
  `${element.tagName} ${element.getAttribute('aria-label') ?? (element.closest('label') ?? element).textContent}`;

/**
 * A pane is drawn anew for each result, which would send the keyboard back to the top of the page. When the focused
 * element goes, the one that takes its name gets the focus; until there is one, `fallback` does.
 */
export function useKeptFocus(fallback: string): RefObject<HTMLElement | null> {
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    const pane = ref.current;
    if (!pane) return;
    let last: { readonly element: Element; readonly name: string } | undefined;
    let isRestoring = false;

    const observer = new MutationObserver(() => {
      if (!last || last.element.isConnected) return;
      const { name } = last;
      const stops = [...pane.querySelectorAll<HTMLElement>('button, input, select, summary, [tabindex]')];
      isRestoring = true;
      (stops.find((stop) => nameOf(stop) === name) ?? pane.querySelector<HTMLElement>(fallback))?.focus({
        preventScroll: true,
      });
      isRestoring = false;
      if (document.activeElement && nameOf(document.activeElement) === name)
        last = { element: document.activeElement, name };
    });
    observer.observe(pane, { childList: true, subtree: true });

    const listening = new AbortController();
    const note = ({ target }: Event): void => {
      if (isRestoring) return;
      const isOurs = target instanceof Element && pane.contains(target) && target.matches(':focus-visible');
      last = isOurs ? { element: target, name: nameOf(target) } : undefined;
    };
    // Any key or press means that the user has gone on from wherever the focus now is.
    for (const type of ['focusin', 'keydown', 'pointerdown'])
      addEventListener(type, note, { capture: true, signal: listening.signal });
    return () => {
      observer.disconnect();
      listening.abort();
    };
  }, [fallback]);
  return ref;
}
