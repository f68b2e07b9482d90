// A rung or statement of plain bit logic as gates. It cannot fail, and touches only bytes whose addresses are known.
import { Context } from '../context-memory';
import { Shape } from '../../memory/location';
import type { Place } from '../ir';
import { extent, isStatic } from '../places';

/** The number of a gate within its circuit. */
export type Wire = number;

type Junction = 'and' | 'or' | 'xor' | 'andNot';

export type Gate =
  | { readonly kind: 'on' | 'off' }
  /** The bit at `reads[input]`. */
  | { readonly kind: 'read'; readonly input: number }
  | { readonly kind: Junction; readonly left: Wire; readonly right: Wire };

/** A longer rung is seldom repeated, and a longer statement is better taken apart. */
export const LONGEST_CIRCUIT = 100;

/**
 * Digits, words, indexes and instances could be other names for a bit, and direct I/O acts when it is touched. None of
 * them is plain, so two plain bits are the same exactly when their addresses are.
 */
function isPlainBit(place: Place): boolean {
  const { type, shape, origin, reference, address } = place;
  if (type.kind !== 'BOOL' || shape !== Shape.bits || !isStatic(place) || 'faultAddress' in origin) return false;
  if (reference?.device === 'DX' || reference?.device === 'DY') return false;
  return address >= place.start && address + extent(place) <= place.end;
}

/** Built in the order of the source. Running it reads all of `reads`, and only then stores all of `writes`. */
export class Circuit {
  gates: Gate[] = [];
  readonly reads: number[] = [];
  /** By address. */
  readonly writes = new Map<number, Wire>();
  /** Cleared when it meets anything but plain bit logic; the rest then means nothing. */
  isPlain = true;
  /** About the machine instructions that the source takes by itself when it skips all that it can. */
  leastCost = 0;
  /** Counts every write, even those that a later one replaces. */
  writeCount = 0;
  /** Whether the source has writes that it may skip. */
  hasBranch = false;
  private readonly known = new Map<number, Wire>();
  /** Set while the source would run only if this is on. */
  private condition?: Wire;

  constructor(private readonly canTurnCoilsOff: boolean) {}

  get size(): number {
    return this.gates.length + this.writes.size;
  }

  /** The same for two circuits that differ only in their addresses. */
  get shape(): string {
    const gates = this.gates.map((gate) =>
      'left' in gate ? `${gate.left}${gate.kind}${gate.right}` : 'input' in gate ? gate.input : gate.kind,
    );
    return `${this.reads.length} ${gates.join()} ${[...this.writes.values()].join()}`;
  }

  refuse(): Wire {
    this.isPlain = false;
    return 0;
  }

  constant(isOn: boolean): Wire {
    return this.gates.push({ kind: isOn ? 'on' : 'off' }) - 1;
  }

  join(kind: Junction, left: Wire, right: Wire): Wire {
    this.spend();
    if (kind === 'or' || kind === 'xor') return this.add(kind, left, right);
    // Closed contacts in series share one inversion: a AND NOT b AND NOT c is a AND NOT (b OR c).
    const [open, closed] = this.factorsOf(left);
    const [moreOpen, moreClosed] = kind === 'and' ? this.factorsOf(right) : [undefined, right];
    const both = (junction: Junction, one?: Wire, other?: Wire): Wire | undefined =>
      one === undefined || other === undefined ? (one ?? other) : this.add(junction, one, other);
    const [all, none] = [both('and', open, moreOpen), both('or', closed, moreClosed)];
    return all === undefined ? this.add('xor', none as Wire, this.constant(true)) : (both('andNot', all, none) as Wire);
  }

  not(wire: Wire): Wire {
    return this.join('xor', wire, this.constant(true));
  }

  read(place: Place | undefined): Wire {
    this.spend();
    return place && isPlainBit(place) ? this.readByte(place.address) : this.refuse();
  }

  write(place: Place | undefined, value: Wire): void {
    if (!place || !isPlainBit(place)) return void this.refuse();
    this.spend();
    this.writeCount++;
    const { condition } = this;
    const stored = condition === undefined ? value : this.select(condition, value, this.readByte(place.address));
    this.known.set(place.address, stored);
    this.writes.set(place.address, stored);
  }

  /** The writes that `build` makes take effect only while `wire` is on. */
  onlyIf(wire: Wire, build: () => void): void {
    const outer = this.condition;
    this.hasBranch = true;
    this.spend();
    this.condition = outer === undefined ? wire : this.join('and', outer, wire);
    build();
    this.condition = outer;
  }

  /** Off while master control or POFF holds outputs off. */
  unlessBlocked(wire: Wire, blockedBy: Place | undefined): Wire {
    const controlled = blockedBy ? this.join('andNot', wire, this.read(blockedBy)) : wire;
    return this.canTurnCoilsOff ? this.join('andNot', controlled, this.readByte(Context.coilsOff)) : controlled;
  }

  /** The last step in building it, as it renumbers the wires. */
  dropUnusedGates(): void {
    const isUsed = new Set(this.writes.values());
    for (let wire = this.gates.length - 1; wire >= 0; wire--) {
      const gate = this.gates[wire];
      if (isUsed.has(wire) && 'left' in gate) isUsed.add(gate.left).add(gate.right);
    }
    const kept: Gate[] = [];
    const moved: Wire[] = [];
    for (const [wire, gate] of this.gates.entries()) {
      moved.push(kept.length);
      if (isUsed.has(wire))
        kept.push('left' in gate ? { kind: gate.kind, left: moved[gate.left], right: moved[gate.right] } : gate);
    }
    this.gates = kept;
    for (const [address, wire] of this.writes) this.writes.set(address, moved[wire]);
  }

  private spend(): void {
    if (this.condition === undefined) this.leastCost++;
  }

  private readByte(address: number): Wire {
    const wire = this.known.get(address) ?? this.gates.push({ kind: 'read', input: this.reads.push(address) - 1 }) - 1;
    this.known.set(address, wire);
    return wire;
  }

  private add(kind: Junction, left: Wire, right: Wire): Wire {
    return this.gates.push({ kind, left, right }) - 1;
  }

  /** It is on when the first of these is on and the second is off. */
  private factorsOf(wire: Wire): [open?: Wire, closed?: Wire] {
    const gate = this.gates[wire];
    if (gate?.kind === 'andNot') return [gate.left, gate.right];
    return gate?.kind === 'xor' && this.gates[gate.right]?.kind === 'on' ? [undefined, gate.left] : [wire];
  }

  private select(condition: Wire, then: Wire, otherwise: Wire): Wire {
    const kind = this.gates[then]?.kind;
    if (kind === 'on') return this.join('or', otherwise, condition);
    const kept = this.join('andNot', otherwise, condition);
    return kind === 'off' ? kept : this.join('or', kept, this.join('and', then, condition));
  }
}
