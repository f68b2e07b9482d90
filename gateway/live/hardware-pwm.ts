import { loadBoard } from '../../boards/board';
import { makeChannelsSafe, PwmError } from '../../drivers/pwm/channel';
import { isHardwarePwm } from '../../drivers/gpio/settings';
import { exportChannels, type PwmOptions } from '../../drivers/pwm/open';
import { createPwmHandle, type PwmHandle } from '../../drivers/pwm/port';
import type { SharedState } from '../../runtime/scan/shared-state';
import { CommandError } from '../common/command-error';
import type { Log } from '../common/log';
import type { Project } from '../project/project';
import { openPins, type FieldPins } from './field';

/**
 * Opens the GPIO lines and the hardware PWM channels, with every output safe. Whatever is likely to fail comes before
 * the first write. Simulated pins have no hardware, so the tick makes their PWM.
 */
export function openPinsAndPwm(
  project: Project,
  shared: SharedState,
  log: Log,
  options?: PwmOptions,
): { pins?: FieldPins; pwm?: PwmHandle } {
  const { gpio } = project;
  if (shared.plan.simulated || !gpio.pins.some(isHardwarePwm)) return { pins: openPins(project, shared, log) };
  let pins: FieldPins | undefined;
  try {
    const channels = exportChannels(gpio.pins, loadBoard(project.board).pwm, options);
    pins = openPins(project, shared, log);
    makeChannelsSafe(channels);
    const outputs = gpio.pins.filter(({ direction }) => direction === 'output');
    return { pins, pwm: createPwmHandle(channels, outputs.map(isHardwarePwm)) };
  } catch (error) {
    pins?.close();
    throw error instanceof PwmError ? new CommandError(error.message) : error;
  }
}
