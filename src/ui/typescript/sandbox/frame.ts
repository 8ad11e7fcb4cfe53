/**
 * The user's code runs behind three walls. It is in a worker, so it has no DOM and can be ended at any time. The
 * worker belongs to a sandboxed frame, whose origin is no one's, so it has no storage. And it inherits the frame's
 * Content-Security-Policy (public/sandbox.html), which allows eval and no network. All that it has is one port.
 */
import source from 'virtual:sandbox-runner';

export interface Sandbox {
  readonly port: MessagePort;
  /** Ends the worker, whatever it is doing. */
  close(): void;
}

const STARTING_MILLIS = 15_000;

export function openSandbox(onFailure: (reason: string) => void): Sandbox {
  const { port1, port2 } = new MessageChannel();
  const frame = document.createElement('iframe');
  frame.hidden = true;
  frame.title = 'TypeScript sandbox';
  frame.sandbox.add('allow-scripts');
  frame.src = 'sandbox.html';
  // A frame that could not be fetched says nothing at all.
  const timer = setTimeout(() => onFailure('The sandbox did not start. It cannot be loaded offline.'), STARTING_MILLIS);
  const onMessage = ({ source: sender, data }: MessageEvent): void => {
    if (sender !== frame.contentWindow) return;
    clearTimeout(timer);
    if (data === 'ready') frame.contentWindow?.postMessage(source, '*', [port2]);
    else onFailure('This browser would not start the sandbox.');
  };
  addEventListener('message', onMessage);
  document.body.append(frame);
  return {
    port: port1,
    close() {
      clearTimeout(timer);
      removeEventListener('message', onMessage);
      port1.close();
      frame.remove();
    },
  };
}
