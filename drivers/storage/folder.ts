/**
 * The state folder. A path is a name, or a subfolder and a name with `/` between them.
 * Every method blocks, and throws when the disk refuses.
 */
export interface Folder {
  /** The plain files in a subfolder, which need not exist. */
  list(subfolder: string): string[];
  /** Nothing when there is no such file. */
  size(path: string): number | undefined;
  /** Gives fewer bytes at the end of the file. */
  read(path: string, position: number, length: number): Buffer;
  /** The file is afterwards the old one or the new one, whatever happens. */
  replace(path: string, bytes: Uint8Array): void;
  /** Changes part of a file that exists, as safely as `replace`. */
  overwrite(path: string, position: number, bytes: Uint8Array): void;
  /** Adds all of the bytes to a file that exists, or none. */
  append(path: string, bytes: Uint8Array): void;
}

const LARGEST_FILE = 32 * 1024 * 1024;

export function readIfThere(folder: Folder, path: string): Buffer | undefined {
  return folder.size(path) === undefined ? undefined : readWhole(folder, path);
}

export function readWhole(folder: Folder, path: string): Buffer {
  const size = folder.size(path);
  if (size === undefined) throw new Error('there is no such file');
  if (size > LARGEST_FILE) throw new Error('it is larger than 32 MB');
  return folder.read(path, 0, size);
}

export function isPath(path: string): boolean {
  return /^(?:\w+\/)?[^./\\\0][^/\\\0]*$/.test(path);
}

export const driveFolder = (drive: number): string => `drive${drive}`;

/** The path of a file on a drive. `name` is in upper case, and finds a file that is in any. */
export function pathOn(folder: Folder, drive: number, name: string): string {
  const names = folder.list(driveFolder(drive));
  const found = names.includes(name) ? name : names.find((each) => each.toUpperCase() === name);
  return `${driveFolder(drive)}/${found ?? name}`;
}
