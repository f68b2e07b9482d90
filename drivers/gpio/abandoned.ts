// Puts right the lines that a killed gateway left behind.
import { existsSync, writeFileSync } from 'node:fs';
import { failuresOf } from '../errors';
import { ChardevAbsent, GpioError, inspectChip, missingChipText, type GpioHeader } from './chip';
import { closeGpio, openGpio } from './open';
import { placePins } from './placement';
import { isHardwarePwm, pinTitle, type GpioSettings, type PinSettings } from './settings';
import { exportLine, findSysfsChip, linePath, SYSFS, sysfsRefusal, unexportLine, type SysfsChip } from './sysfs';

/** Drives each output to its safe value and leaves every line free. Gives the failures, having tried all. */
export function makeGpioSafe({ backend, pins }: GpioSettings, header: GpioHeader): unknown[] {
  const lines = pins.filter((pin) => !isHardwarePwm(pin));
  const outputs = lines.filter(({ direction }) => direction === 'output');
  if (lines.length === 0) return [];
  if (backend === 'onoff' || (backend === 'auto' && lacksChardev(header))) {
    const chip = findSysfsChip(header);
    if (!chip) return [new GpioError(missingChipText(header, pinTitle(lines[0]), [`nothing is in ${SYSFS}`]))];
    const inputs = lines.filter(({ direction }) => direction === 'input');
    return failuresOf([...outputs, ...inputs], (pin) => freeExported(pin, chip, header));
  }
  const drive = (some: PinSettings[]): void => closeGpio(openGpio({ backend: 'chardev', pins: some }, header));
  // Together where that can be done; one line that is busy fails the whole request.
  return failuresOf([outputs], drive).length === 0 ? [] : failuresOf(outputs, (pin) => drive([pin]));
}

function lacksChardev(header: GpioHeader): boolean {
  try {
    inspectChip(header, '');
    return false;
  } catch (error) {
    return error instanceof ChardevAbsent;
  }
}

/** sysfs keeps a line exported after its process has died, and the next gateway would find it busy. */
function freeExported(pin: PinSettings, chip: SysfsChip, header: GpioHeader): void {
  const asFree = chip.lines.map((line) => ({ ...line, used: false }));
  const [placed] = placePins([pin], asFree, header);
  const number = chip.base + placed.offset;
  try {
    if (pin.direction === 'output') {
      if (!existsSync(linePath(number))) exportLine(number, placed);
      writeFileSync(`${linePath(number)}/direction`, pin.safe ^ Number(pin.invert) ? 'high' : 'low');
    }
    unexportLine(number);
  } catch (error) {
    throw sysfsRefusal(placed, error);
  }
}
