import { existsSync } from 'node:fs';
import { open, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '../../../drivers/errors';
import { makeFolder } from '../../state/state-file';
import { encodeAccounts, readAccounts, type Account } from './accounts-file';

const LOCK = { tries: 100, everyMs: 30 };

/** What root makes must be readable by the gateway's user, who owns the folder around it. */
async function handOver(made: FileHandle, folder: string): Promise<void> {
  const [{ uid, gid }, own] = await Promise.all([stat(folder), made.stat()]);
  if (own.uid === 0 && uid !== 0) await made.chown(uid, gid);
}

async function withFolder(path: string, work: (folder: FileHandle) => Promise<void>): Promise<void> {
  const folder = await open(path, 'r');
  await work(folder).finally(() => folder.close());
}

async function takeLock(lock: string): Promise<FileHandle> {
  for (let tries = 0; tries < LOCK.tries; tries++) {
    try {
      return await open(lock, 'wx', 0o600);
    } catch (error) {
      if (causeOf(error) !== 'EEXIST') throw error;
      await sleep(LOCK.everyMs);
    }
  }
  throw new Error(`${lock} exists; if no other rungate passwd is running, remove it`);
}

/** Replaces the file whole, or not at all. The new file is its own lock, so that of two edits at once neither is lost. */
export async function editAccounts(path: string, edit: (accounts: Account[]) => Account[]): Promise<void> {
  const [dir, lock] = [dirname(path), `${path}.lock`];
  if (!existsSync(dir)) {
    makeFolder(dir);
    await withFolder(dir, (folder) => handOver(folder, dirname(dir)));
  }
  const file = await takeLock(lock);
  try {
    await file.writeFile(encodeAccounts(edit(await readAccounts(path))));
    await handOver(file, dir);
    await file.sync();
    await rename(lock, path);
  } catch (error) {
    await rm(lock, { force: true });
    throw error;
  } finally {
    await file.close();
  }
  await withFolder(dir, (folder) => folder.sync());
}
