// A full or read-only disk must cost neither the control socket nor the knowledge of a crash.
import { createHash } from 'node:crypto';
import { lstatSync, mkdirSync, mkdtempSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '../../drivers/errors';
import { makeFolder } from './state-file';

const DISK_FAULTS = ['ENOSPC', 'EDQUOT', 'EROFS', 'EIO'];

function sparePath(stateDir: string): string {
  const name = `rungate-${process.getuid?.()}-${createHash('sha256').update(stateDir).digest('hex').slice(0, 16)}`;
  return join(process.env.RUNTIME_DIRECTORY?.split(':')[0] || '/dev/shm', name);
}

/** A folder in memory that stands in for the state folder, if there is one that only this user can have filled. */
export function findSpareFolder(stateDir: string): string | undefined {
  const path = sparePath(stateDir);
  try {
    const found = lstatSync(path);
    return found.isDirectory() && found.uid === process.getuid?.() && (found.mode & 0o077) === 0 ? path : undefined;
  } catch {
    return undefined;
  }
}

export function makeSpareFolder(stateDir: string): string {
  mkdirSync(sparePath(stateDir), { recursive: true, mode: 0o700 });
  const path = findSpareFolder(stateDir);
  if (!path) throw new Error(`${sparePath(stateDir)} is not this user's own`);
  return path;
}

/** Where the control socket can be made. Makes the state folder, and throws if that fails for another cause than the disk. */
export function socketFolder(stateDir: string): string {
  try {
    makeFolder(stateDir);
    rmdirSync(mkdtempSync(join(stateDir, '.probe')));
    return stateDir;
  } catch (error) {
    if (DISK_FAULTS.includes(causeOf(error))) return makeSpareFolder(stateDir);
    throw error;
  }
}
