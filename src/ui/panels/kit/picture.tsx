import { type KeyboardEvent, type ReactElement, type ReactNode, useLayoutEffect, useRef, useState } from 'react';

/** The width of one character of `.code` text in a picture, in pixels. */
export const CHAR_WIDTH = 7.2;

interface PictureProps {
  /** What the picture shows, for those who cannot see it. */
  readonly label: string;
  readonly height: number | ((width: number) => number);
  /** Narrower than this, the picture scrolls sideways instead of shrinking. */
  readonly minWidth?: number;
  readonly children: (width: number) => ReactNode;
}

/** An SVG as wide as its place, one unit to a pixel, so that text keeps its size. */
export function Picture({ label, height, minWidth = 0, children }: PictureProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const [available, setAvailable] = useState(0);

  useLayoutEffect(() => {
    const element = frame.current;
    if (!element) return;
    const measure = (): void => setAvailable(Math.floor(parseFloat(getComputedStyle(element).width)) || 0);
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, []);

  const width = Math.max(available, minWidth);
  const pixels = typeof height === 'number' ? height : height(width);
  return (
    <div ref={frame} className="picture" tabIndex={width > available ? 0 : undefined}>
      {available > 0 && (
        <svg role="group" aria-label={label} width={width} height={pixels} viewBox={`-1 0 ${width + 2} ${pixels}`}>
          {children(width)}
        </svg>
      )}
    </div>
  );
}

export interface MarkProps {
  readonly role: 'img' | 'button';
  readonly tabIndex: 0;
  readonly 'aria-label': string;
  readonly onClick?: () => void;
  readonly onKeyDown?: (event: KeyboardEvent) => void;
}

/** Lets the keyboard reach a shape, and press it if it has an action. Such shapes must not be nested. */
export function focusable(label: string, onPress?: () => void): MarkProps {
  if (!onPress) return { role: 'img', tabIndex: 0, 'aria-label': label };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    onPress();
  };
  return { role: 'button', tabIndex: 0, 'aria-label': label, onClick: onPress, onKeyDown };
}
