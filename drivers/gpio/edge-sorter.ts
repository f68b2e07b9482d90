// Puts the kernel's edge events in time order and counts the lost ones.
//
// The kernel stamps and numbers an edge in its interrupt handler, but queues it from a thread that each line has to
// itself. So the events of two lines can change places, even across two reads, and a gap in the numbers is either an
// event on its way or a lost one. Events behind a gap therefore wait for one more read.
import { STAMP_MASK, type EdgeSink } from '../../runtime/scan/ports';
import { EVENT_ID, LINE_EVENT, MAX_QUEUED_EVENTS } from './uapi';

// Events are read in 16-bit words: a wider number may not be a small integer, and would then allocate.
const EVENT_WORDS = LINE_EVENT.size / 2;
const TIMESTAMP = LINE_EVENT.timestampNs / 2;
const ID = LINE_EVENT.id / 2;
const OFFSET = LINE_EVENT.offset / 2;
const SEQUENCE = LINE_EVENT.sequence / 2;

const SEQUENCE_MASK = 2 ** 29 - 1;
const SEQUENCE_SIGN = 2 ** 28;
/** One read's events, and those that wait from the read before. */
const CAPACITY = 2 * MAX_QUEUED_EVENTS;

export class EdgeSorter {
  lost = 0;
  private readonly inputOfOffset: Uint8Array;
  private readonly sequences = new Int32Array(CAPACITY);
  private readonly stamps = new Int32Array(CAPACITY);
  /** The input, shifted left over its level. */
  private readonly edges = new Uint8Array(CAPACITY);
  private length = 0;
  private nextSequence = 1;
  private lastStamp = 0;

  constructor(
    offsets: readonly number[],
    private readonly inverted: number,
  ) {
    this.inputOfOffset = new Uint8Array(Math.max(0, ...offsets) + 1);
    offsets.forEach((offset, input) => (this.inputOfOffset[offset] = input));
  }

  /** Takes the `struct gpio_v2_line_event`s of one read, which may be none, and hands on the edges that are due. */
  deliver(events: Uint16Array, count: number, sink: EdgeSink): void {
    const waitedUpTo = this.length > 0 ? this.sequences[this.length - 1] : this.nextSequence;
    // A full queue has dropped its oldest events: they are not on their way.
    const overflowed = count === MAX_QUEUED_EVENTS;
    for (let event = 0; event < count; event++) this.insert(events, event * EVENT_WORDS);

    let done = 0;
    for (; done < this.length; done++) {
      const sequence = this.sequences[done];
      const gap = stepsBetween(this.nextSequence, sequence);
      if (gap > 0 && !overflowed && stepsBetween(waitedUpTo, sequence) > 0) break;
      // An event that comes after it was given up still counts as a pulse, but time does not run back for it.
      if (gap >= 0) {
        this.lost += gap;
        this.nextSequence = (sequence + 1) & SEQUENCE_MASK;
        this.lastStamp = this.stamps[done];
      }
      sink.edge(this.edges[done] >> 1, this.edges[done] & 1, this.lastStamp);
    }
    this.length -= done;
    for (let index = 0; index < this.length; index++) this.move(done + index, index);
  }

  /** Events are nearly always in order, so this seldom moves any. */
  private insert(events: Uint16Array, at: number): void {
    const sequence = ((events[at + SEQUENCE + 1] & (SEQUENCE_MASK >> 16)) << 16) | events[at + SEQUENCE];
    let index = this.length++;
    for (; index > 0 && stepsBetween(this.sequences[index - 1], sequence) < 0; index--) this.move(index - 1, index);
    const input = this.inputOfOffset[events[at + OFFSET]];
    const lineLevel = events[at + ID] === EVENT_ID.rising ? 1 : 0;
    this.sequences[index] = sequence;
    this.stamps[index] = stampAt(events, at + TIMESTAMP);
    this.edges[index] = (input << 1) | (lineLevel ^ ((this.inverted >> input) & 1));
  }

  private move(from: number, to: number): void {
    this.sequences[to] = this.sequences[from];
    this.stamps[to] = this.stamps[from];
    this.edges[to] = this.edges[from];
  }
}

/** Negative when `to` is the earlier one. */
function stepsBetween(from: number, to: number): number {
  return ((to - from + SEQUENCE_SIGN) & SEQUENCE_MASK) - SEQUENCE_SIGN;
}

/** Divides 64 bits of nanoseconds by 1,000 a word at a time, keeping the bits that a stamp has. */
function stampAt(words: Uint16Array, at: number): number {
  let stamp = 0;
  let remainder = 0;
  for (let word = at + 3; word >= at; word--) {
    const dividend = (remainder << 16) | words[word];
    remainder = dividend % 1000;
    stamp = ((stamp & (STAMP_MASK >> 16)) << 16) | ((dividend - remainder) / 1000);
  }
  return stamp;
}
