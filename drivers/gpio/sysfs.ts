// Finds a GPIO chip in /sys/class/gpio and reserves its lines. Nothing here sets a level or a direction.
import { accessSync, constants, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isDenied } from '../errors';
import { awaitUdev } from '../linux/udev';
import { deniedError, GpioError, type GpioHeader, type LineInfo } from './chip';
import type { PlacedPin } from './line-request';
import { busyError, SYSFS_CONSUMER } from './placement';
import { pinTitle } from './settings';

export const SYSFS = '/sys/class/gpio';

export interface SysfsChip {
  /** The number of its line 0, which differs between models and kernels. */
  readonly base: number;
  /** sysfs gives no names, and shows only its own users. */
  readonly lines: readonly LineInfo[];
}

export function findSysfsChip(header: GpioHeader): SysfsChip | undefined {
  const read = (chip: string, file: string): string => readFileSync(`${SYSFS}/${chip}/${file}`, 'utf8').trim();
  const chips = existsSync(SYSFS) ? readdirSync(SYSFS).filter((entry) => /^gpiochip\d+$/.test(entry)) : [];
  const chip = chips.find((name) => header.chips.includes(read(name, 'label')));
  if (chip === undefined) return undefined;
  const base = Number(read(chip, 'base'));
  const lines = Array.from({ length: Number(read(chip, 'ngpio')) }, (_, offset) => {
    return { offset, name: '', used: existsSync(linePath(base + offset)), consumer: SYSFS_CONSUMER };
  });
  return { base, lines };
}

export function linePath(number: number): string {
  return `${SYSFS}/gpio${number}`;
}

/** Reserves a line whose files this user can write, or leaves it free and throws. */
export function exportLine(number: number, placed: PlacedPin): void {
  writeFileSync(`${SYSFS}/export`, String(number));
  const files = placed.pin.direction === 'input' ? ['direction', 'value', 'edge'] : ['direction', 'value'];
  try {
    for (const file of files) awaitUdev(() => accessSync(`${linePath(number)}/${file}`, constants.W_OK), isDenied);
  } catch (error) {
    unexportLine(number);
    throw error;
  }
}

export function unexportLine(number: number): void {
  if (existsSync(linePath(number))) writeFileSync(`${SYSFS}/unexport`, String(number));
}

/** What a failure to claim a line means to the user. */
export function sysfsRefusal({ pin }: PlacedPin, error: unknown): GpioError {
  const { code, path = SYSFS, message } = error as NodeJS.ErrnoException;
  if (code === 'EBUSY') return busyError(pin, 'another program or the kernel');
  if (isDenied(error)) return deniedError(pinTitle(pin), path);
  return new GpioError(`${pinTitle(pin)}: ${SYSFS} refused the line: ${message}. "sudo dmesg" may say why.`);
}
