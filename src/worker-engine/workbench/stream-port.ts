import type { Request } from '../../cql/requests';
import type { Engine } from '../engine';
import { PageStream, type StreamOptions } from '../read/page-stream';

/** Pushes a continuous read's pages to a port. The reader posts its credit for each page taken, and null to cancel. */
export function streamToPort(engine: Engine, request: Request, options: StreamOptions, port: MessagePort): void {
  const stream = new PageStream(
    (page) => engine.execute(page),
    request,
    options,
    (message) => port.postMessage(message),
  );
  port.onmessage = ({ data }: MessageEvent<number | null>): void =>
    data === null ? stream.cancel() : stream.took(data);
}
