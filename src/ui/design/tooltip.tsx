import {
  createContext,
  type ReactElement,
  type ReactNode,
  type SyntheticEvent,
  useContext,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { Store, useStore } from '../state/store';

interface Shown {
  readonly content: ReactNode;
  readonly anchor: Element;
}

const Tooltips = createContext<Store<Shown | null> | null>(null);
const GAP = 8;

/** Holds the page's one tooltip. */
export function TooltipLayer({ children }: { children: ReactNode }): ReactElement {
  const [store] = useState(() => new Store<Shown | null>(null));
  return (
    <Tooltips value={store}>
      {children}
      <Tooltip store={store} />
    </Tooltips>
  );
}

function Tooltip({ store }: { store: Store<Shown | null> }): ReactElement | null {
  const shown = useStore(store);
  const element = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (!shown || !element.current) return;
    const anchor = shown.anchor.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height, style } = element.current;
    const above = anchor.top - height - GAP;
    style.left = `${Math.max(GAP, Math.min(anchor.left + (anchor.width - width) / 2, innerWidth - width - GAP))}px`;
    style.top = `${above >= GAP ? above : Math.min(anchor.bottom + GAP, innerHeight - height - GAP)}px`;
  }, [shown]);

  useEffect(() => {
    if (!shown) return;
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener('keydown', (event) => event.key === 'Escape' && store.set(null), { signal });
    addEventListener('wheel', () => store.set(null), { signal, passive: true });
    // An element that is removed under the pointer never reports that the pointer left.
    const removal = new MutationObserver(() => shown.anchor.isConnected || store.set(null));
    removal.observe(document.body, { childList: true, subtree: true });
    return () => {
      listening.abort();
      removal.disconnect();
    };
  }, [shown, store]);

  return (
    shown && (
      <div ref={element} className="tooltip" role="tooltip">
        {shown.content}
      </div>
    )
  );
}

interface TipProps {
  onPointerEnter(event: SyntheticEvent): void;
  onPointerLeave(): void;
  onFocus(event: SyntheticEvent): void;
  onBlur(): void;
}

/** Content that is costly to make may be a function. `onHover` hears of hover and focus alike. */
type Tip = (content: ReactNode | (() => ReactNode), onHover?: (hovered: boolean) => void) => TipProps;

/** `<rect {...tip('Exact values')} />`. Give the element a `tabIndex` too, if it is to be reached by keyboard. */
export function useTip(): Tip {
  const store = useContext(Tooltips);
  return (content, onHover) => {
    const show = (event: SyntheticEvent): void => {
      store?.set({ content: typeof content === 'function' ? content() : content, anchor: event.currentTarget });
      onHover?.(true);
    };
    const hide = (): void => {
      store?.set(null);
      onHover?.(false);
    };
    return { onPointerEnter: show, onPointerLeave: hide, onFocus: show, onBlur: hide };
  };
}
