// The arrays that a vector loop walks, an element a turn, and the proof that they do not get in each other's way.
import { sizeOf } from '../../../memory/data-types';
import type { Place } from '../../ir';
import type { Code, Local } from '../../wasm/code';
import { i32, ZERO } from '../../wasm/operations';
import { addressOf, locate, plus } from '../addresses';
import type { Emitter } from '../emitter';
import { mayOverlap } from '../loop-locals';
import { placeKey, type LoopFacts } from './facts';
import { LANES } from './lanes';

interface Stream {
  readonly place: Place;
  readonly size: number;
  /** Of the lowest of the elements that the present turns use. */
  readonly address: Local;
  isWritten: boolean;
}

export class Streams {
  /** 1 when later turns use higher addresses, and -1 when they use lower ones. */
  direction?: number;
  readonly setup: Code[] = [];
  private readonly all = new Map<string, Stream>();
  /** By the numbers of two streams' locals: whether the first is used too close behind the second. */
  private readonly clashes = new Map<string, Code>();

  constructor(
    private readonly emitter: Emitter,
    private readonly facts: LoopFacts,
  ) {}

  /** Once `setup` has run: whether eight turns at once would give another result than one by one. */
  get clash(): Code {
    return [...this.clashes.values()].reduce((any, one) => i32.or(any, one), ZERO);
  }

  get advance(): Code {
    return [...this.all.values()].map(({ address, size }) =>
      address.set(plus(address.get, LANES * size * (this.direction ?? 1))),
    );
  }

  /** Notes a read or a write, in the order of the body. Gives nothing for a place that cannot be a stream. */
  use(place: Place, writes: boolean): Local | undefined {
    const stream = this.find(place);
    if (!stream) return undefined;
    for (const earlier of this.all.values()) {
      if (earlier === stream || !(writes || earlier.isWritten) || !mayOverlap(earlier.place, place)) continue;
      if (earlier.size !== stream.size) return undefined;
      // All eight of the earlier uses now come first, which is wrong if this one was to get to their bytes before them.
      const [behind, ahead] = this.direction === 1 ? [earlier, stream] : [stream, earlier];
      const lead = i32.sub(ahead.address.get, behind.address.get);
      const key = `${earlier.address.index} ${stream.address.index}`;
      this.clashes.set(key, i32.ltU(plus(lead, -1), i32.const(LANES * stream.size - 1)));
    }
    stream.isWritten ||= writes;
    return stream.address;
  }

  private find(place: Place): Stream | undefined {
    const { emitter, facts } = this;
    const key = placeKey(place);
    if (!key || !facts.isInRange(place)) return undefined;
    const known = this.all.get(key);
    if (known) return known;
    const size = sizeOf(place.type);
    const bytes = place.subscripts.reduce((sum, one) => sum + (facts.advances.get(one) as number) * one.stride, 0);
    if (size > 4 || Math.abs(bytes) !== size || bytes / size !== (this.direction ??= bytes / size)) return undefined;
    const address = emitter.temporary();
    const first = locate(emitter, place);
    this.setup.push(first.setup, address.set(plus(addressOf(first), bytes > 0 ? 0 : (LANES - 1) * bytes)));
    const stream = { place, size, address, isWritten: false };
    this.all.set(key, stream);
    return stream;
  }
}
