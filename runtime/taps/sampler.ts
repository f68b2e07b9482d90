import type { CompiledProject } from '../compiler/compiled';
import type { DeviceMemory } from '../memory/device-memory';
import { Register } from '../memory/registers';
import type { DeviceAccess } from '../scan/device-access';
import type { Relocation } from '../surroundings/held-operand';
import { CaptureSlot, MOST_SAMPLE_BYTES, Record, When, Word, type SlotMemory } from './capture-slot';
import { HeldPlaces } from './places';

const MOST_LOST = 0x3fffffff;

/** The scan's side of one capture. It never waits for the reader: a sample that finds the ring full is counted. */
export class Sampler {
  private readonly slot: CaptureSlot;
  private readonly held: HeldPlaces;
  /** The values, or the trigger bit, at the END before. */
  private readonly before = new Uint8Array(MOST_SAMPLE_BYTES);
  private revision = 0;
  private when: number = When.never;
  private recordBytes = 0;
  private lost = 0;
  /** The reader does not have the present values, so they count as a change. */
  private isOwed = false;

  /** `scans` holds the number of the scan that is ending. */
  constructor(
    slot: SlotMemory,
    private readonly access: DeviceAccess,
    private readonly memory: DeviceMemory,
    private readonly scans: Float64Array,
  ) {
    this.slot = new CaptureSlot(slot);
    this.held = new HeldPlaces(this.slot.list);
  }

  get isSampling(): boolean {
    return this.when !== When.never;
  }

  powerOn(): void {
    this.before[0] = 0;
    this.isOwed = true;
  }

  relocate(move: Relocation): void {
    if (this.when !== When.never && !this.held.relocate(move)) this.giveUp();
  }

  endScan(compiled: CompiledProject): void {
    const { slot } = this;
    // A plain read, since this may run for every slot at every END. `adopt` reads it again.
    if (slot.words[Word.revision] !== this.revision) this.adopt(compiled);
    if (this.when === When.never) return;
    // The record at the head is never the reader's, even when the ring is full.
    const record = slot.words[Word.head];
    const first = record + Record.values;
    if (this.when === When.trigger && !this.hasRisen(first)) return;
    let end = first;
    for (let at = 0; at < this.held.count; at++) {
      const place = this.held.places[at];
      this.access.read(place, slot.bytes, end);
      end += place.length;
    }
    const isNew = this.when !== When.change || this.hasChanged(first, end);
    if (!isNew && !this.isOwed) return;
    this.isOwed = !this.publish(record);
    if (this.isOwed && isNew && this.lost < MOST_LOST) this.lost++;
  }

  private publish(record: number): boolean {
    const { slot } = this;
    const next = slot.after(record, this.recordBytes);
    if (next === Atomics.load(slot.words, Word.tail)) return false;
    slot.reals[(record + Record.scan) >> 3] = this.scans[0];
    slot.ints[(record + Record.ms) >> 2] = this.memory.ints[Register.nowMs >> 2];
    slot.ints[(record + Record.lost) >> 2] = this.lost;
    this.lost = 0;
    Atomics.store(slot.words, Word.head, next);
    return true;
  }

  private hasRisen(scratch: number): boolean {
    const was = this.before[0];
    this.access.read(this.held.places[this.held.count - 1], this.slot.bytes, scratch);
    this.before[0] = this.slot.bytes[scratch];
    return was === 0 && this.before[0] !== 0;
  }

  private hasChanged(first: number, end: number): boolean {
    let changed = false;
    for (let at = first; at < end; at++) {
      if (this.before[at - first] !== this.slot.bytes[at]) changed = true;
      this.before[at - first] = this.slot.bytes[at];
    }
    return changed;
  }

  private adopt(compiled: CompiledProject): void {
    const { words } = this.slot;
    this.when = When.never;
    const revision = Atomics.load(words, Word.revision);
    const when = words[Word.when];
    this.recordBytes = words[Word.recordBytes];
    const fits = this.held.adopt(compiled);
    if ((revision & 1) !== 0 || revision !== Atomics.load(words, Word.revision)) return;
    this.revision = revision;
    this.when = when;
    this.lost = words[Word.head] = words[Word.moved] = 0;
    this.isOwed = true;
    // A trigger that is found on has not been seen to rise, except in the first scan.
    this.before[0] = this.scans[0] === 1 ? 0 : 1;
    if (!fits) this.giveUp();
    Atomics.store(words, Word.adopted, revision);
  }

  private giveUp(): void {
    this.when = When.never;
    Atomics.store(this.slot.words, Word.moved, 1);
  }
}
