import type { Operand } from '../instructions/operand';
import type { DeviceMemory } from '../memory/device-memory';
import type { CpuArea } from '../memory/layout';
import { Shape } from '../memory/location';
import { AutoRefresh } from '../scan/auto-refresh';
import { Sd } from '../scan/special-devices';
import type { Relocation } from '../surroundings/held-operand';
import { Information, SHARED_WORDS, WRITABLE } from './memory-map';
import type { CpusPlan } from './plan';
import { Operation } from './relays';

/** S.TO's completion device of this scan, and that of the last. Each is a byte's address, or 0, and a mask. */
const Handshake = { due: 0, shown: 2 } as const;

/** The own CPU's shared memory. Others get it as it was at the last END, even when a later scan was cut short. */
export class OwnMemory {
  private readonly buffer: Uint16Array;
  private readonly atEnd: Uint16Array;
  /** In device memory, so that a recording has it. */
  private readonly handshake: Int32Array;
  private readonly autoRefresh: AutoRefresh;

  constructor(
    plan: CpusPlan,
    readonly area: CpuArea,
    private readonly memory: DeviceMemory,
  ) {
    const { buffer, atEnd, handshake } = area;
    if (!atEnd || !handshake) throw new RangeError(`CPU ${area.number} is not the own one`);
    this.buffer = new Uint16Array(memory.wasm.buffer, buffer.address, SHARED_WORDS);
    this.atEnd = new Uint16Array(memory.wasm.buffer, atEnd.address, SHARED_WORDS);
    this.handshake = new Int32Array(memory.wasm.buffer, handshake.address, handshake.points);
    this.autoRefresh = new AutoRefresh(plan.autoRefresh, this.buffer, memory);
  }

  /** Whether an S.TO has written in this scan. */
  get hasHandshake(): boolean {
    return this.handshake[Handshake.due] !== 0;
  }

  /** The bit is on for the scan after this one. */
  complete({ address, shape, detail }: Operand): void {
    const bit = shape === Shape.wordBit ? detail : 0;
    this.handshake[Handshake.due] = address + (bit >> 3);
    this.handshake[Handshake.due + 1] = 1 << (bit & 7);
  }

  endScan(): void {
    const { handshake } = this;
    const { bytes } = this.memory;
    const { due, shown } = Handshake;
    if (handshake[shown] !== 0) bytes[handshake[shown]] &= ~handshake[shown + 1];
    if (handshake[due] !== 0) bytes[handshake[due]] |= handshake[due + 1];
    handshake.copyWithin(shown, due, due + 2);
    handshake[due] = 0;
    this.autoRefresh.copy('from');
    for (let index = 0; index < WRITABLE.length; index++) this.publish(WRITABLE[index].first, WRITABLE[index].count);
  }

  /** After every cycle. A CPU in RUN counts as starting up until it has finished a scan. */
  showStatus(hasScanned: boolean): void {
    const { buffer, memory } = this;
    const status = memory.sd(Sd.mode);
    buffer[Information.isPresent] = 1;
    for (let at = 0; at < Information.errorWords; at++) buffer[Information.error + at] = memory.sd(Sd.errorCode + at);
    buffer[Information.holder] = this.area.number;
    buffer[Information.switch] = memory.sd(Sd.switch);
    buffer[Information.status] = status === Operation.run && !hasScanned ? Operation.initial : status;
    this.publish(0, Information.status + 1);
  }

  publish(first: number, count: number): void {
    const from = (this.buffer.byteOffset >> 1) + first;
    this.memory.words.copyWithin((this.atEnd.byteOffset >> 1) + first, from, from + count);
  }

  /** After an online change. */
  relocate(move: Relocation): void {
    for (const at of Object.values(Handshake)) this.handshake[at] = Math.max(0, move(this.handshake[at]));
  }
}
