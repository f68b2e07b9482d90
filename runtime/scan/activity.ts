// What the CPU is at, beyond its mode: how each program runs, and which outputs the pulse channels hold.
import { ChannelTable, drivesOutput, Field } from '../pulse/channel-table';
import type { SharedState } from './shared-state';

/** 'turning-off' is the one scan that POFF gives a program. */
export const PROGRAM_STATES = ['standby', 'scan', 'initial', 'low-speed', 'fixed', 'interrupt', 'turning-off'] as const;
export type ProgramState = (typeof PROGRAM_STATES)[number];

/** `SharedState.programStates` has a byte for each program. The pages that are never used take no memory. */
export const PROGRAM_STATE_BYTES = 65536;

export interface Activity {
  /** In the order of `CompiledProject.programs`. Nothing is scanned outside RUN, whatever they say. */
  readonly programs: readonly ProgramState[];
  /** The numbers of the Y points that a PLSY or a PWM drives. */
  readonly pulsedOutputs: readonly number[];
}

/** Allocates, so it is not for the scan and tick threads. */
export function readActivity({ programStates, channels }: SharedState, programCount: number): Activity {
  const table = new ChannelTable(channels);
  return {
    programs: Array.from(new Uint8Array(programStates, 0, programCount), (code) => PROGRAM_STATES[code]),
    pulsedOutputs: Array.from({ length: table.used }, (_, channel) => channel)
      .filter((channel) => table.isGranted(channel) && drivesOutput(table.get(channel, Field.kind)))
      .map((channel) => table.get(channel, Field.point)),
  };
}
