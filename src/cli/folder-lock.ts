/** One process at a time may use a folder. The lock is a file that holds the owner's process id. */
import { randomUUID } from 'node:crypto';
import { link, readFile, rm, writeFile } from 'node:fs/promises';
import { errorCode } from './system-errors';

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** The id of the living process that holds the lock. */
async function ownerOf(path: string): Promise<number | undefined> {
  const [pid, started] = (await readFile(path, 'utf8').catch(() => '')).split(' ').map(Number);
  // In a container, a new process often has the id of the one that died.
  const isFormerSelf = pid === process.pid && started !== performance.timeOrigin;
  return isRunning(pid) && !isFormerSelf ? pid : undefined;
}

/** A link appears whole or not at all, so nobody ever reads a lock that has no id in it yet. */
async function claim(path: string): Promise<boolean> {
  // Not named after the process, which may be making several claims at once.
  const draft = `${path}.${randomUUID()}`;
  await writeFile(draft, `${process.pid} ${performance.timeOrigin}`);
  try {
    await link(draft, path);
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  } finally {
    await rm(draft, { force: true });
  }
}

/** Returns the function that releases the lock. One left by a process that died is taken over. */
export async function takeLock(path: string): Promise<() => Promise<void>> {
  while (!(await claim(path))) {
    const owner = await ownerOf(path);
    if (owner !== undefined) throw new Error(`process ${owner} is using it`);
    // Removing a dead lock has a lock of its own, or two newcomers could each remove the other's.
    const releaseRemoval = await takeLock(`${path}-removal`);
    if ((await ownerOf(path)) === undefined) await rm(path, { force: true });
    await releaseRemoval();
  }
  return () => rm(path, { force: true });
}
