import { ChardevAbsent, GpioError, missingChipText, type GpioHeader } from './chip';
import type { GpioBackend } from './settings';
import { findSysfsChip, SYSFS, type SysfsChip } from './sysfs';

/** Works through the back end that the setting chooses. `auto` takes onoff only where the character device is absent. */
export function throughBackend<Result>(
  backend: GpioBackend,
  header: GpioHeader,
  user: string,
  work: { chardev(): Result; onoff(chip: SysfsChip): Result },
): Result {
  if (backend === 'onoff') {
    const chip = findSysfsChip(header);
    if (chip) return work.onoff(chip);
    throw new GpioError(missingChipText(header, user, [`the onoff back end looked in ${SYSFS}`]));
  }
  try {
    return work.chardev();
  } catch (error) {
    const chip = backend === 'auto' && error instanceof ChardevAbsent && findSysfsChip(header);
    if (chip) return work.onoff(chip);
    throw error;
  }
}
