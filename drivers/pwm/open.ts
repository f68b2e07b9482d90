import { accessSync, constants, existsSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDenied } from '../errors';
import { isHardwarePwm, pinTitle, type PinSettings } from '../gpio/settings';
import { awaitUdev } from '../linux/udev';
import { ATTRIBUTES, makeChannelsSafe, PwmError, tryEach, type PwmChannel } from './channel';

/** What the driver needs of a board's PWM controller. */
interface PwmBlock {
  readonly devices: readonly string[];
  readonly lines: readonly { readonly name: string; readonly channel: number; readonly overlay: string }[];
}

export interface PwmOptions {
  /** In place of /sys/class/pwm. */
  readonly root?: string;
  /** How long udev may take to give the group its rights on a new channel. */
  readonly patienceMs?: number;
}

export const PWM_CLASS = '/sys/class/pwm';
const PERMISSION_CURE =
  'Add this user to the gpio group and log in again; a udev rule must let that group write there.';

/** Exports the channel of each `pwm: hardware` pin and waits until it can be written. Changes no output. */
export function exportChannels(
  pins: readonly PinSettings[],
  blocks: readonly PwmBlock[],
  { root = PWM_CLASS, patienceMs }: PwmOptions = {},
): PwmChannel[] {
  return pins.filter(isHardwarePwm).map((pin) => {
    const title = pinTitle(pin);
    const found = findChannel(pin, blocks, root);
    if ('overlays' in found) throw absence(title, found.overlays);
    const { chip, channel } = found;
    const folder = join(chip, `pwm${channel}`);
    try {
      if (!existsSync(folder)) exportChannel(chip, channel, folder);
      awaitUdev(
        () => checkRights(folder),
        () => true,
        patienceMs,
      );
    } catch (error) {
      throw new PwmError(`Cannot use hardware PWM for ${title}: ${describe(error, folder)}`, { cause: error });
    }
    return { title, folder, invert: pin.invert, safe: pin.safe };
  });
}

/** Hardware PWM outlives the process that started it. This ends it, and needs no running gateway. */
export function makeHardwarePwmSafe(
  pins: readonly PinSettings[],
  blocks: readonly PwmBlock[],
  options?: PwmOptions,
): void {
  tryEach(pins, (pin) => makeChannelsSafe(exportChannels([pin], blocks, options)));
}

/** The pin's channel, or else the overlays that would turn it on: none when the board has no PWM on that line. */
export function findChannel(
  pin: PinSettings,
  blocks: readonly PwmBlock[],
  root: string,
): { chip: string; channel: number } | { overlays: string[] } {
  const chips = existsSync(root) ? readdirSync(root).map((name) => join(root, name)) : [];
  const overlays = new Set<string>();
  for (const { devices, lines } of blocks) {
    const line = lines.find(({ name }) => name === pin.line);
    if (!line) continue;
    const chip = chips.find((each) => devices.includes(deviceOf(each)));
    if (chip) return { chip, channel: line.channel };
    overlays.add(line.overlay);
  }
  return { overlays: [...overlays] };
}

function absence(title: string, overlays: readonly string[]): PwmError {
  const cause =
    overlays.length === 0
      ? 'this board has none on that line. Remove pwm: hardware, or use another line.'
      : `it is not turned on. Add ${overlays.join(' or ')} to /boot/firmware/config.txt and reboot.`;
  return new PwmError(`Cannot use hardware PWM for ${title}: ${cause}`);
}

function deviceOf(chip: string): string {
  const link = join(chip, 'device');
  return existsSync(link) ? basename(realpathSync(link)) : '';
}

function exportChannel(chip: string, channel: number, folder: string): void {
  try {
    writeFileSync(join(chip, 'export'), String(channel));
  } catch (error) {
    // Somebody else may have exported it in the meantime.
    if (!existsSync(folder)) throw error;
  }
}

function checkRights(folder: string): void {
  for (const name of ATTRIBUTES) accessSync(join(folder, name), constants.R_OK | constants.W_OK);
}

function describe(error: unknown, folder: string): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (isDenied(error)) return `permission for ${folder} is denied. ${PERMISSION_CURE}`;
  if (code === 'EBUSY') return 'a kernel driver holds its channel. Remove the overlay that uses it from config.txt.';
  return `${message}.`;
}
