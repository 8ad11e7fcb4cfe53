import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { errorCode } from './system-errors';

export const LOOPBACK = '127.0.0.1';

export interface Listening {
  readonly port: number;
  close(): Promise<void>;
}

/** Listens on loopback only, and returns the port, which the system chooses if it is 0. */
export async function listen(server: Server, port: number): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    if (errorCode(error) !== 'EADDRINUSE') throw error;
    throw new Error(`Port ${port} is in use. Choose another, or 0 for any that is free.`, { cause: error });
  }
  return (server.address() as AddressInfo).port;
}
