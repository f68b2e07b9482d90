import type { CompiledProgram } from '../compiler/compiled';
import type { DeviceMemory } from '../memory/device-memory';
import { rangeBytes, type ByteRange } from '../memory/latch';
import type { DeviceRange } from '../settings';

const REMAINDERS: Partial<Record<string, 'T' | 'ST'>> = { TN: 'T', STN: 'ST' };

/** Each program's copy of `cpu.local`. One copy is in the devices themselves; the others wait in program data. */
export class LocalDevices {
  /** The program whose copy is in the devices. Between scans it is the first. */
  owner = 0;
  private readonly ranges: readonly ByteRange[];
  /** Where in `memory.ints` the local timers keep the time short of a whole unit, and each program's copy of that. */
  private readonly remainders: Int32Array;
  private readonly keptRemainders: readonly Int32Array[];

  constructor(
    private readonly memory: DeviceMemory,
    local: readonly DeviceRange[],
    private readonly programs: readonly CompiledProgram[],
  ) {
    const { layout } = memory;
    this.ranges = local.map((range) => rangeBytes(layout, range));
    this.remainders = Int32Array.from(
      local.flatMap(({ device, first, count }) => {
        const timer = REMAINDERS[device];
        return timer
          ? Array.from({ length: count }, (_, at) => (layout.remainders[timer].address >> 2) + first + at)
          : [];
      }),
    );
    this.keptRemainders = programs.map(() => new Int32Array(this.remainders.length));
  }

  switchTo(program: number): void {
    if (program === this.owner || this.ranges.length === 0) return;
    this.save(this.owner);
    this.load(program);
  }

  /** Copies the devices to a program's own room. */
  save(program: number): void {
    const { ranges, remainders, memory } = this;
    let room = this.programs[program].localDevices;
    for (let at = 0; at < ranges.length; at++) {
      memory.bytes.copyWithin(room, ranges[at].address, ranges[at].end);
      room += ranges[at].end - ranges[at].address;
    }
    for (let at = 0; at < remainders.length; at++) this.keptRemainders[program][at] = memory.ints[remainders[at]];
  }

  load(program: number): void {
    const { ranges, remainders, memory } = this;
    let room = this.programs[program].localDevices;
    for (let at = 0; at < ranges.length; at++) {
      const end = room + ranges[at].end - ranges[at].address;
      memory.bytes.copyWithin(ranges[at].address, room, end);
      room = end;
    }
    for (let at = 0; at < remainders.length; at++) memory.ints[remainders[at]] = this.keptRemainders[program][at];
    this.owner = program;
  }

  remaindersOf(program: number): number[] {
    return [...this.keptRemainders[program]];
  }

  /** After an online change, which has already moved the devices' copies. */
  inherit(program: number, remainders: readonly number[]): void {
    this.keptRemainders[program].set(remainders);
  }
}
