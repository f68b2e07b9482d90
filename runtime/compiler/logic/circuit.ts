// A rung or statement of plain bit logic as gates. It cannot fail, and touches only bytes whose addresses are known.
import { Context } from '../context-memory';
import { Shape } from '../../memory/location';
import type { Place } from '../ir';
import { extent, isStatic } from '../places';

/** The number of a gate within its circuit. */
export type Wire = number;

export type Gate =
  | { readonly kind: 'on' | 'off' }
  /** The bit at `reads[input]`. */
  | { readonly kind: 'read'; readonly input: number }
  | { readonly kind: 'and' | 'or' | 'xor' | 'andNot'; readonly left: Wire; readonly right: Wire };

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
  readonly gates: Gate[] = [];
  readonly reads: number[] = [];
  /** By address. */
  readonly writes = new Map<number, Wire>();
  /** Cleared when it meets anything but plain bit logic; the rest then means nothing. */
  isPlain = true;
  /** About the machine instructions that the source takes by itself when it skips all that it can. */
  leastCost = 0;
  /** Counts every write, even those that a later one replaces. */
  writeCount = 0;
  private readonly known = new Map<number, Wire>();
  /** Set while the source would run only if this is on. */
  private condition?: Wire;

  constructor(private readonly canTurnCoilsOff: boolean) {}

  get size(): number {
    return this.gates.length + this.writes.size;
  }

  /** The same for two circuits that differ only in their addresses. */
  get shape(): string {
    const gates = this.gates.map((gate) => ('left' in gate ? `${gate.left}${gate.kind}${gate.right}` : gate.kind));
    return `${gates.join()} ${[...this.writes.values()].join()}`;
  }

  refuse(): Wire {
    this.isPlain = false;
    return 0;
  }

  constant(isOn: boolean): Wire {
    return this.gates.push({ kind: isOn ? 'on' : 'off' }) - 1;
  }

  join(kind: 'and' | 'or' | 'xor' | 'andNot', left: Wire, right: Wire): Wire {
    const inverted = kind === 'and' ? this.inverseOf(right) : undefined;
    this.spend();
    return (
      this.gates.push(inverted === undefined ? { kind, left, right } : { kind: 'andNot', left, right: inverted }) - 1
    );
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

  private spend(): void {
    if (this.condition === undefined) this.leastCost++;
  }

  private readByte(address: number): Wire {
    const wire = this.known.get(address) ?? this.gates.push({ kind: 'read', input: this.reads.push(address) - 1 }) - 1;
    this.known.set(address, wire);
    return wire;
  }

  private inverseOf(wire: Wire): Wire | undefined {
    const gate = this.gates[wire];
    return gate?.kind === 'xor' && this.gates[gate.right]?.kind === 'on' ? gate.left : undefined;
  }

  private select(condition: Wire, then: Wire, otherwise: Wire): Wire {
    const kind = this.gates[then]?.kind;
    if (kind === 'on') return this.join('or', otherwise, condition);
    const kept = this.join('andNot', otherwise, condition);
    return kind === 'off' ? kept : this.join('or', kept, this.join('and', then, condition));
  }
}
