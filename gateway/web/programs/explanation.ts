// Why a device has the value that it has, when the cause is not in the programs' logic.
import { isPlantPoint } from '../../../runtime/plant/compiled-plant';
import { ioBitsOf } from '../../../runtime/points/io-bits';
import type { Point } from '../../../runtime/points/point';
import { CAUSES } from '../../interface/describe-mode';
import type { Gateway } from '../../interface/gateway';
import { ioName, moduleOf } from '../api/names';
import { programActivity } from './program-api';
import type { Explanation, OutsideUse } from './types';

export interface Facts {
  readonly point: Point;
  readonly outside: readonly OutsideUse[];
  readonly writingPrograms: readonly string[];
}

const LOSSES = {
  clear: 'its inputs are cleared',
  hold: 'its inputs keep their last values',
  stop: 'its inputs are not current',
};

/** The first cause that holds, in the order in which they override each other. */
export function explain(gateway: Gateway, { point, outside, writingPrograms }: Facts): Explanation {
  const { project } = gateway;
  const { mode, stopCause, error, forces, modules } = gateway.status();
  const bits = ioBitsOf(point);
  const [isInput, isOutput] = ['X', 'Y'].map((device) => bits.at(0)?.device === device);
  const names = new Set(bits.map(ioName));

  const home = moduleOf(project, point);
  const lost = modules.find(({ name, online }) => name === home?.name && !online);
  const force = forces.find(({ device }) => names.has(device));
  const loss = (effect: string): Explanation => ({
    cause: 'module-lost',
    text: `Module ${lost?.name} does not answer, so ${effect}.`,
  });
  if (isOutput && mode !== 'run' && !(mode === 'pause' && force)) {
    const why = [stopCause && CAUSES[stopCause], stopCause === 'error' && error?.code].filter(Boolean).join(', code ');
    const effect = mode === 'pause' ? 'outputs stay as they were' : 'outputs have their safe values';
    return {
      cause: 'not-running',
      text: `The CPU is in ${mode.toUpperCase()} (${why}), so no program runs and ${effect}.`,
    };
  }
  if (isOutput && lost) return loss('this output does not reach the field');
  if (force) {
    const overridden = isInput ? 'the field' : 'the program';
    return {
      cause: 'forced',
      text: `${force.device} is forced ${force.value ? 'on' : 'off'} by ${force.source}, whatever ${overridden} says.`,
    };
  }
  if (lost)
    return loss(
      isInput
        ? LOSSES[project.plan.modules.find(({ name }) => name === lost.name)?.onLoss ?? 'stop']
        : 'this value is not current',
    );
  const pulsed = isOutput && bits.find(({ number }) => gateway.activity().pulsedOutputs.includes(number));
  if (pulsed)
    return {
      cause: 'pulse',
      text: `A running PLSY or PWM holds ${ioName(pulsed)}, and switches it whatever else writes it.`,
    };

  const unknown = { cause: null, text: null };
  if (point.constant || isPlantPoint(point, project.layout)) return unknown;
  if (outside.some(({ access }) => access === 'write')) return unknown;
  if (writingPrograms.length === 0) {
    if (isInput) return { cause: 'unwired', text: 'No pin or module feeds this input.' };
    return {
      cause: 'no-writer',
      text: 'No program writes it. It changes only by a write from outside, such as from an HMI or this panel.',
    };
  }
  if (mode !== 'run')
    return { cause: 'not-running', text: `The CPU is in ${mode.toUpperCase()}, so no program writes it now.` };
  const scanned = programActivity(gateway).filter((program) => program.scanned);
  if (!scanned.some(({ name }) => writingPrograms.includes(name))) {
    const verb = writingPrograms.length === 1 ? 'is' : 'are';
    return {
      cause: 'not-scanned',
      text: `It is written only in ${writingPrograms.join(' and ')}, which ${verb} not being scanned.`,
    };
  }
  if (isOutput && !outside.some(({ kind }) => kind === 'pin' || kind === 'module'))
    return { cause: 'unwired', text: 'This output is on no pin and no module, so it drives nothing.' };
  return unknown;
}
