/** From the options of --connect to all that it takes to open a connection. */
import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { type ConnectionOptions, createSecureContext } from 'node:tls';
import type { ConnectOptions } from '../arguments';
import { refuseFile } from '../system-errors';
import type { Endpoint } from './link';

async function readPem(path: string | undefined): Promise<Buffer | undefined> {
  if (path === undefined) return undefined;
  const pem = await readFile(path).catch(refuseFile(path, 'read'));
  if (!pem.includes('-----BEGIN '))
    throw new Error(`${path} is not in the PEM format. Export a Java keystore to it first.`);
  return pem;
}

async function tlsOf(host: string, tls: NonNullable<ConnectOptions['tls']>): Promise<ConnectionOptions> {
  const [ca, cert, key] = await Promise.all([tls.ca, tls.cert, tls.key].map(readPem));
  try {
    return {
      secureContext: createSecureContext({ ca, cert, key }),
      servername: tls.name ?? (isIP(host) ? undefined : host),
      // The driver checks no certificate unless it is told to.
      rejectUnauthorized: true,
    };
  } catch (error) {
    throw new Error('--tls-cert and --tls-key must be a certificate and its own unencrypted key.', { cause: error });
  }
}

export async function endpointOf(options: ConnectOptions, environment: NodeJS.ProcessEnv): Promise<Endpoint> {
  const { host, port, user, tls } = options;
  const password = options.password ?? environment.CASSETTE_PASSWORD;
  if (user !== undefined && password === undefined) throw new Error('--user needs a password. Set CASSETTE_PASSWORD.');
  return { host, port, user, password, tls: tls && (await tlsOf(host, tls)) };
}
