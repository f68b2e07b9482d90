// What the doctor may ask of the machine. All of it only reads: no line is claimed, and no serial port is opened.
import { accessSync, constants, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { throughBackend } from '../../drivers/gpio/backend';
import { deniedError, GpioError, inspectChip, type ChipFacts, type GpioHeader } from '../../drivers/gpio/chip';
import type { GpioBackend } from '../../drivers/gpio/settings';
import { SYSFS, type SysfsChip } from '../../drivers/gpio/sysfs';

export class Machine {
  /** `root` is where /dev and /sys are found. */
  constructor(private readonly root = '/') {}

  path(file: string): string {
    return join(this.root, file);
  }

  /** Empty where the file cannot be read. */
  text(file: string): string {
    return orElse(() => readFileSync(this.path(file), 'utf8').replaceAll('\0', ' ').trim(), '');
  }

  list(folder: string): string[] {
    const names = orElse(() => readdirSync(this.path(folder)), []);
    return names.sort((one, other) => one.localeCompare(other, 'en', { numeric: true }));
  }

  /** Where its links lead, or nothing if it does not exist. */
  resolve(file: string): string | undefined {
    return orElse(() => join('/', relative(realpathSync(this.root), realpathSync(this.path(file)))), undefined);
  }

  mayWrite(file: string): boolean {
    return orElse(() => {
      accessSync(this.path(file), constants.W_OK);
      return true;
    }, false);
  }

  /** Throws the `GpioError` that a gateway would meet. */
  chip(header: GpioHeader, user: string, backend: GpioBackend): ChipFacts {
    return throughBackend(backend, header, user, {
      chardev: () => inspectChip(header, user),
      onoff: (chip) => this.sysfsChip(chip, user),
    });
  }

  private sysfsChip(chip: SysfsChip, user: string): ChipFacts {
    if (!this.mayWrite(`${SYSFS}/export`)) throw deniedError(user, `${SYSFS}/export`);
    if (!orElse(() => createRequire(__filename)('onoff') as unknown, undefined)) {
      throw new GpioError(
        `${user}: the onoff package does not load. Install build-essential and python3, then rungate again.`,
      );
    }
    return { path: SYSFS, label: `base ${chip.base}, through onoff`, lines: chip.lines };
  }
}

function orElse<Value>(attempt: () => Value, fallback: Value): Value {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}
