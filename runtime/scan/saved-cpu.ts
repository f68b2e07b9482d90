import type { SavedCompletion } from '../links/refresh-access';
import type { SavedPulses } from '../pulse/pulse-channels';
import type { CarryOver } from './carry-over';
import type { Controller } from './controller';
import type { SavedInterrupts } from './interrupts';
import type { SavedProgram } from './programs';
import type { RouteEntry } from './routing-table';
import { Word, type Mode, type StopCause } from './status';

/** What the CPU holds between two cycles, beside device memory. Plain data. */
export interface SavedCpu {
  readonly mode: Mode;
  readonly cause: StopCause;
  readonly wantsRun: number;
  readonly isFirstScan: boolean;
  readonly wasScanning: boolean;
  readonly cycleStart: number;
  readonly clocks: readonly number[];
  readonly userClocks: readonly (readonly number[])[];
  readonly programs: readonly SavedProgram[];
  readonly interrupts: SavedInterrupts;
  readonly pulses: SavedPulses;
  readonly refreshCompletion?: SavedCompletion;
  readonly routes?: readonly RouteEntry[];
}

/** Between cycles, before memory is copied. Allocates. */
export function saveCpu(controller: Controller): SavedCpu {
  const { modes, status, cycleStart, special, programs, interrupts, pulses } = controller;
  const { mode, cause, isFirstScan, wasScanning } = modes;
  return {
    mode,
    cause,
    wantsRun: status.words[Word.wantsRun],
    isFirstScan,
    wasScanning,
    cycleStart,
    clocks: special.save(),
    userClocks: special.userClocks.save(),
    programs: programs.save(),
    interrupts: interrupts.save(),
    pulses: pulses.save(),
    refreshCompletion: controller.surroundings.refreshAccess.save(),
    routes: controller.routes.save(),
  };
}

/** Carries on from where another CPU stood, as after an online change. Memory already holds that CPU's devices. */
export function restoreCpu(controller: Controller, saved: SavedCpu, carried: CarryOver): void {
  const { modes, status, special, programs, interrupts, pulses, clock } = controller;
  modes.enter(saved.mode, saved.cause);
  status.words[Word.wantsRun] = saved.wantsRun;
  modes.isFirstScan = saved.isFirstScan;
  modes.wasScanning = saved.wasScanning;
  controller.cycleStart = saved.cycleStart;
  special.restore(saved.clocks);
  special.userClocks.restore(saved.userClocks);
  pulses.restore(saved.pulses, (address) => carried.relocate(address));
  if (saved.refreshCompletion)
    controller.surroundings.refreshAccess.restore(saved.refreshCompletion, (address) => carried.relocate(address));
  if (saved.routes) controller.routes.restore(saved.routes);
  controller.io.cpus?.own.relocate((address) => carried.relocate(address));
  programs.inherit(saved.programs, carried, !saved.isFirstScan);
  if (saved.wasScanning) interrupts.start(clock.now());
  interrupts.restore(saved.interrupts, (program) => programs.numberNamed(saved.programs[program].name));
}
