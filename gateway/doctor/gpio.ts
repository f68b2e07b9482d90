import { detectBoard, loadBoard, type Board } from '../../boards/board';
import { DEVICE_TREE } from '../../boards/interfaces';
import { GpioError } from '../../drivers/gpio/chip';
import { placePins } from '../../drivers/gpio/placement';
import { isHardwarePwm, pinTitle, type GpioSettings } from '../../drivers/gpio/settings';
import { interfaceConflicts } from '../live/interface-conflicts';
import type { ProjectSettings } from '../project/project-settings';
import { causeAndFix, type Finding } from './finding';
import type { Machine } from './machine';
import { checkPwm } from './pwm';

/** `holdsPins` says that the project's own gateway is running on real I/O. */
export function checkGpio(machine: Machine, project: ProjectSettings | undefined, holdsPins: boolean): Finding[] {
  const detected = detectBoard(machine.path(`${DEVICE_TREE}/compatible`));
  const named = project?.board ?? 'auto';
  const board = named === 'auto' || named === 'sim' ? detected : loadBoard(named);
  const pins = project && named !== 'sim' ? project.gpio.pins : [];
  const identity = checkBoard(machine, detected, board);
  if (project && pins.length === 0) {
    return [identity, { check: 'gpio', level: 'ok', message: 'The project uses no real pin, so it needs no chip.' }];
  }
  return [
    identity,
    ...checkChip(machine, board, { backend: project?.gpio.backend ?? 'auto', pins }, holdsPins),
    ...interfaceConflicts(pins, board, machine.path(DEVICE_TREE)).map((shared): Finding => ({
      check: 'gpio',
      level: 'warning',
      ...shared,
    })),
    ...pins.filter(isHardwarePwm).map((pin) => checkPwm(machine, board, pin)),
  ];
}

function checkBoard(machine: Machine, detected: Board, used: Board): Finding {
  const model = machine.text(`${DEVICE_TREE}/model`);
  if (detected.name === 'auto') {
    const message = `The device tree names no known Raspberry Pi${model ? ` (${model})` : ''}.`;
    return { check: 'board', level: 'ok', message };
  }
  const message = `${model || detected.title} (${detected.name})`;
  if (used.name === detected.name) return { check: 'board', level: 'ok', message: `${message}.` };
  return {
    check: 'board',
    level: 'warning',
    message: `${message}, but the project is for a ${used.title}.`,
    fix: `Name ${detected.name} or auto in place of ${used.name}.`,
  };
}

function checkChip(machine: Machine, board: Board, { backend, pins }: GpioSettings, holdsPins: boolean): Finding[] {
  return orFault(pins.length > 0 ? 'error' : 'warning', () => {
    const { path, label, lines } = machine.chip(
      board,
      pins.length > 0 ? pinTitle(pins[0]) : 'No pin can be used',
      backend,
    );
    const chip = ok(`${path} (${label}) is open to this user.`);
    if (holdsPins) return [chip, ok("The project's gateway is running, and holds its lines.")];
    const plain = pins.filter((pin) => !isHardwarePwm(pin));
    const faults = plain.flatMap((pin) =>
      orFault('error', () => {
        placePins([pin], lines, board);
        return [];
      }),
    );
    return [chip, ...(faults.length > 0 || plain.length === 0 ? faults : [ok("The project's lines are free.")])];
  });
}

function ok(message: string): Finding {
  return { check: 'gpio', level: 'ok', message };
}

function orFault(level: Finding['level'], examine: () => Finding[]): Finding[] {
  try {
    return examine();
  } catch (error) {
    if (!(error instanceof GpioError)) throw error;
    return [{ check: 'gpio', level, ...causeAndFix(error.message) }];
  }
}
