/**
 * One tab owns a stored database, by holding a Web Lock. To take it over, a tab asks the owner to finish its commit
 * and let go; only an owner that does not answer (a frozen tab) has the lock taken from it.
 */

export type Release = () => void;

const PATIENCE_MILLIS = 3000;

const lockName = (database: string): string => `cassette:${database}`;

/** Resolves to null when `ifAvailable` finds the lock taken. */
function hold(name: string, options: LockOptions, onStolen: () => void): Promise<Release | null> {
  return new Promise((resolve, reject) => {
    let isHeld = false;
    const granted = (lock: Lock | null): Promise<void> | void => {
      isHeld = lock !== null;
      return isHeld ? new Promise<void>((release) => resolve(release)) : resolve(null);
    };
    navigator.locks.request(name, options, granted).catch((error: unknown) => (isHeld ? onStolen() : reject(error)));
  });
}

/** Null if another tab has the database. `onWanted` must close it, and then release the lock. */
export async function lockDatabase(database: string, takeOver: boolean, onWanted: () => void): Promise<Release | null> {
  const name = lockName(database);
  let release = await hold(name, { ifAvailable: true }, onWanted);
  const channel = new BroadcastChannel(name);
  if (!release) {
    if (takeOver) channel.postMessage('let go');
    // Even without a takeover it is worth a short wait: after a reload, the old page's lock outlives it a little.
    const signal = AbortSignal.timeout(takeOver ? PATIENCE_MILLIS : 500);
    release = await hold(name, { signal }, onWanted).catch(() =>
      takeOver ? hold(name, { steal: true }, onWanted) : null,
    );
  }
  if (!release) {
    channel.close();
    return null;
  }
  channel.onmessage = onWanted;
  const letGo = release;
  return () => {
    channel.close();
    letGo();
  };
}

/** Holds a lock until this worker ends, and returns its name. The page learns of the end by waiting for the lock. */
export async function holdLifeline(): Promise<string | undefined> {
  const name = `cassette-worker:${Math.random()}`;
  try {
    await hold(name, {}, () => undefined);
    return name;
  } catch {
    return undefined;
  }
}
