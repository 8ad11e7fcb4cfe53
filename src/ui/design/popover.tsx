import { type ReactElement, type ReactNode, Suspense, type ToggleEvent, useId, useRef, useState } from 'react';
import { Button } from './controls';
import { Boundary } from './boundary';

interface PopoverProps {
  /** Names the sheet, and the button too if that has no text of its own. */
  readonly label: string;
  readonly button: ReactNode;
  readonly kind?: 'primary' | 'quiet';
  readonly disabled?: boolean;
  /** Called only while the sheet is open, so its content may be loaded on demand. */
  readonly children: (close: () => void) => ReactNode;
}

const MARGIN = 8;
const NARROWEST = 320;

/** A button and the sheet that it opens. The browser sees to Escape, a click outside, and the order of focus. */
export function Popover({ label, button, kind, disabled, children }: PopoverProps): ReactElement {
  const id = useId();
  const opener = useRef<HTMLButtonElement>(null);
  const [isOpen, setOpen] = useState(false);

  const onBeforeToggle = ({ newState, currentTarget: { style } }: ToggleEvent<HTMLDivElement>): void => {
    setOpen(newState === 'open');
    const anchor = opener.current?.getBoundingClientRect();
    if (newState !== 'open' || !anchor) return;
    const isAbove = anchor.top > innerHeight * 0.6;
    const isLeft = anchor.left < innerWidth / 2;
    // On a phone a sheet needs all the width there is.
    const left = innerWidth - anchor.left < NARROWEST ? MARGIN : anchor.left;
    style.top = isAbove ? 'auto' : `${anchor.bottom + 4}px`;
    style.bottom = isAbove ? `${innerHeight - anchor.top + 4}px` : 'auto';
    style.left = isLeft ? `${left}px` : 'auto';
    style.right = isLeft ? 'auto' : `${innerWidth - anchor.right}px`;
    style.maxWidth = `${(isLeft ? innerWidth - left : anchor.right) - MARGIN}px`;
    style.maxHeight = `${(isAbove ? anchor.top : innerHeight - anchor.bottom) - 2 * MARGIN}px`;
  };

  return (
    <>
      <Button ref={opener} kind={kind} disabled={disabled} popoverTarget={id} aria-label={label} aria-expanded={isOpen}>
        {button}
      </Button>
      <div id={id} className="popover" popover="auto" role="dialog" aria-label={label} onBeforeToggle={onBeforeToggle}>
        {isOpen && (
          <Boundary>
            <Suspense>{children(() => document.getElementById(id)?.hidePopover())}</Suspense>
          </Boundary>
        )}
      </div>
    </>
  );
}
