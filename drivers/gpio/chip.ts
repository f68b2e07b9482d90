// Finds a GPIO chip and asks it about its lines. Nothing here changes a line.
import { closeSync, openSync, readdirSync } from 'node:fs';
import { userInfo } from 'node:os';
import { isDenied, reasonOf } from '../errors';
import { errnoText, ioctl } from '../linux/libc';
import { CHIP_INFO, IOCTL, LINE_FLAG, LINE_INFO, NAME_BYTES } from './uapi';

/** A fault that the user can cure. Its message is complete, so it needs no stack trace. */
export class GpioError extends Error {}

/** No character device serves the header, or only one older than version 2. */
export class ChardevAbsent extends GpioError {}

export interface Chip {
  readonly path: string;
  readonly label: string;
  readonly lineCount: number;
  readonly fd: number;
}

export interface LineInfo {
  readonly offset: number;
  readonly name: string;
  readonly used: boolean;
  /** The program or kernel driver that holds it, where the kernel knows. */
  readonly consumer: string;
}

export interface ChipFacts {
  readonly path: string;
  readonly label: string;
  readonly lines: readonly LineInfo[];
}

/** What the driver needs to know of a board. */
export interface GpioHeader {
  readonly title: string;
  /** The labels that its chip may have. */
  readonly chips: readonly string[];
  readonly lines: readonly { readonly name: string; readonly offset: number }[];
}

/** Opens the header's chip, whatever its number. The caller closes it. `user` starts the message if there is none. */
export function openChip(header: GpioHeader, user: string): Chip {
  const found: string[] = [];
  const denied: string[] = [];
  for (const name of readdirSync('/dev').filter((entry) => /^gpiochip\d+$/.test(entry))) {
    const path = `/dev/${name}`;
    try {
      const chip = readChip(path);
      if (header.chips.includes(chip.label)) return chip;
      closeSync(chip.fd);
      found.push(`${path} is ${chip.label}`);
    } catch (error) {
      if (isDenied(error)) denied.push(path);
      else found.push(`${path} does not answer: ${reasonOf(error)}`);
    }
  }
  if (denied.length > 0) throw deniedError(user, denied.join(', '));
  throw new ChardevAbsent(missingChipText(header, user, found));
}

/** Reads the header's chip and closes it again. */
export function inspectChip(header: GpioHeader, user: string): ChipFacts {
  const chip = openChip(header, user);
  try {
    return { path: chip.path, label: chip.label, lines: readLines(chip) };
  } finally {
    closeSync(chip.fd);
  }
}

export function missingChipText(header: GpioHeader, user: string, findings: readonly string[]): string {
  return (
    `${user}: this machine has no GPIO chip of a ${header.title} (${header.chips.join(', ')})` +
    `${findings.length > 0 ? `; ${findings.join(', ')}` : ''}. ` +
    'Check "board" in rungate.yaml, or add --sim to run on simulated pins.'
  );
}

export function deniedError(user: string, path: string): GpioError {
  return new GpioError(
    `${user}: permission to open ${path} is denied. ` +
      `Join the gpio group with "sudo usermod -aG gpio ${userName()}", then log in again.`,
  );
}

export function readLines(chip: Chip): LineInfo[] {
  return Array.from({ length: chip.lineCount }, (_, offset) => {
    const info = Buffer.alloc(LINE_INFO.size);
    info.writeUInt32LE(offset, LINE_INFO.offset);
    const result = ioctl(chip.fd, IOCTL.lineInfo, info);
    if (result < 0) {
      throw new ChardevAbsent(
        `${chip.path} does not describe its line ${offset}: ${errnoText(result)}. GPIO needs Linux 5.10 or later.`,
      );
    }
    const used = (info.readUInt32LE(LINE_INFO.flags) & LINE_FLAG.used) !== 0;
    return { offset, name: nameAt(info, LINE_INFO.name), used, consumer: nameAt(info, LINE_INFO.consumer) };
  });
}

function readChip(path: string): Chip {
  const fd = openSync(path, 'r+');
  const info = Buffer.alloc(CHIP_INFO.size);
  const result = ioctl(fd, IOCTL.chipInfo, info);
  if (result < 0) {
    closeSync(fd);
    throw new Error(errnoText(result));
  }
  return { path, label: nameAt(info, CHIP_INFO.label), lineCount: info.readUInt32LE(CHIP_INFO.lines), fd };
}

function nameAt(structure: Buffer, at: number): string {
  return structure.toString('utf8', at, at + NAME_BYTES).split('\0')[0];
}

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    return '$USER'; // A user with no entry in /etc/passwd.
  }
}
