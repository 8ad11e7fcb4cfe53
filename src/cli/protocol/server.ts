import { createServer, type Socket } from 'node:net';
import type { Executor, SchemaChange } from '../../cql/requests';
import { listen, type Listening } from '../listen';
import { Conversation, errorFrame } from './conversation';
import { encodeFrame, type Frame, FrameDecoder, Opcode } from './frames';
import { PreparedIds } from './prepared-ids';
import { encodeSchemaEvent } from './responses';

export interface ServedDatabase extends Executor {
  onSchemaChange(listener: (change: SchemaChange) => void): unknown;
}

const EVENT_STREAM = -1;

function send(socket: Socket, frame: Frame): void {
  // A client that does not read its answers is not read from either.
  if (socket.writable && !socket.write(encodeFrame(frame))) socket.pause();
}

function converse(socket: Socket, conversation: Conversation): void {
  const decoder = new FrameDecoder();
  socket.on('drain', () => socket.resume());
  socket.on('error', () => socket.destroy());
  socket.on('data', (chunk: Buffer) => {
    for (const frame of decoder.push(chunk)) {
      if ('error' in frame) {
        send(socket, errorFrame(frame.stream, frame.error));
        if (frame.fatal) socket.end();
      } else {
        void conversation.answer(frame).then((answer) => send(socket, answer));
      }
    }
  });
}

/** Serves a database over version 4 of Cassandra's native protocol. */
export async function serveProtocol(database: ServedDatabase, port: number): Promise<Listening> {
  const prepared = new PreparedIds();
  const clients = new Map<Socket, Conversation>();
  const server = createServer({ noDelay: true }, (socket) => {
    const conversation = new Conversation(database, prepared);
    clients.set(socket, conversation);
    socket.on('close', () => clients.delete(socket));
    converse(socket, conversation);
  });
  database.onSchemaChange((change) => {
    const event = { stream: EVENT_STREAM, flags: 0, opcode: Opcode.event, body: encodeSchemaEvent(change) };
    for (const [socket, conversation] of clients) if (conversation.wantsSchemaEvents) send(socket, event);
  });
  return {
    port: await listen(server, port),
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        for (const socket of clients.keys()) socket.destroy();
      }),
  };
}
