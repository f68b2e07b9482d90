// Finds rungs of one shape that do not depend on each other, so that each can be a lane of the same vector operations.
import type { Unit } from '../emit/unit';
import { Circuit, type Gate, type Wire } from './circuit';
import { costOfFetches, costOfStores, LANES, planFetches, planStores, type Fetch, type Store } from './lanes';

export interface Pack {
  readonly gates: readonly Gate[];
  readonly inputs: readonly (readonly Fetch[])[];
  readonly outputs: readonly { readonly wire: Wire; readonly stores: readonly Store[] }[];
  readonly cost: number;
}

/** Rungs in an order that leaves what the written one would. No interrupt may run among them. */
export interface Stretch<Rung> {
  readonly kind: 'logic';
  readonly parts: readonly (Member<Rung> | Pack)[];
  /** How much of a function it fills. */
  readonly share: number;
}

interface Member<Rung> {
  readonly rung: Rung;
  readonly circuit: Circuit;
}

/** A gate is about one machine instruction, so these take about as long as `FUNCTION_WEIGHT` ordinary steps. */
const GATES_A_FUNCTION = 2400;
const MOST_RUNGS = 16 * LANES;
const FEWEST_LANES = 4;
/** A pack must cost at most this much of what its rungs would, as moving a lane is slower than a plain load. */
const WORTHWHILE = 0.75;

/** Groups of one shape. A rung comes in a later level than every earlier one that it shares a written bit with. */
function groupsInOrder<Rung>(members: readonly Member<Rung>[]): Member<Rung>[][] {
  const levels: Map<string, Member<Rung>[]>[] = [];
  const [afterRead, afterWrite] = [new Map<number, number>(), new Map<number, number>()];
  for (const member of members) {
    const { reads, writes, shape } = member.circuit;
    let level = 0;
    for (const address of reads) level = Math.max(level, afterWrite.get(address) ?? 0);
    for (const address of writes.keys())
      level = Math.max(level, afterWrite.get(address) ?? 0, afterRead.get(address) ?? 0);
    for (const address of reads) afterRead.set(address, Math.max(level + 1, afterRead.get(address) ?? 0));
    for (const address of writes.keys()) afterWrite.set(address, level + 1);
    const groups = (levels[level] ??= new Map());
    const group = groups.get(shape);
    if (group) group.push(member);
    else groups.set(shape, [member]);
  }
  return levels.flatMap((groups) => [...groups.values()]);
}

function packOf(circuits: readonly Circuit[], canLoad: (address: number) => boolean): Pack | undefined {
  if (circuits.length < FEWEST_LANES) return undefined;
  const [{ gates, reads, writes, leastCost, size }] = circuits;
  const written = circuits.map((circuit) => [...circuit.writes.keys()]);
  const inputs = reads.map((_, input) =>
    planFetches(
      circuits.map((circuit) => circuit.reads[input]),
      canLoad,
    ),
  );
  const outputs = [...writes.values()].map((wire, at) => ({
    wire,
    stores: planStores(written.map((each) => each[at])),
  }));
  const cost =
    gates.filter(({ kind }) => kind !== 'read').length +
    costOfFetches(inputs.flat()) +
    costOfStores(outputs.flatMap(({ stores }) => stores));
  return cost <= WORTHWHILE * Math.min(leastCost, size) * circuits.length
    ? { gates, inputs, outputs, cost }
    : undefined;
}

const firstCoil = ({ circuit }: Member<unknown>): number => circuit.writes.keys().next().value ?? 0;

function withPacks<Rung>(unit: Unit, members: readonly Member<Rung>[]): Stretch<Rung>['parts'] {
  // A wide load waits for narrower stores to the same bytes to finish, which costs more than it saves.
  const storedNarrowly = new Set<number>();
  const canLoad = (address: number): boolean => {
    for (let at = 0; at < LANES; at++) if (storedNarrowly.has(address + at)) return false;
    return address + LANES <= unit.input.layout.bytes;
  };
  const parts: Stretch<Rung>['parts'][number][] = [];
  for (const group of groupsInOrder(members)) {
    group.sort((one, other) => firstCoil(one) - firstCoil(other));
    for (let from = 0; from < group.length; from += LANES) {
      const lanes = group.slice(from, from + LANES);
      const circuits = lanes.map(({ circuit }) => circuit);
      const pack = packOf(circuits, canLoad);
      parts.push(...(pack ? [pack] : lanes));
      if (pack?.outputs.every(({ stores }) => stores[0].bytes >= LANES / 2)) continue;
      for (const { writes } of circuits) for (const address of writes.keys()) storedNarrowly.add(address);
    }
  }
  return parts.length < members.length ? parts : members;
}

function stretchOf<Rung>(unit: Unit, members: readonly Member<Rung>[]): Stretch<Rung> {
  const parts = unit.hasVectors && members.length >= FEWEST_LANES ? withPacks(unit, members) : members;
  const size = parts.reduce((sum, part) => sum + ('cost' in part ? part.cost : part.circuit.size), 0);
  return { kind: 'logic', parts, share: size / GATES_A_FUNCTION };
}

/** Replaces the rungs that are plain bit logic with stretches. Nothing moves past any other rung. */
export function withStretches<Rung>(
  unit: Unit,
  rungs: readonly Rung[],
  add: (circuit: Circuit, rung: Rung) => void,
): readonly (Rung | Stretch<Rung>)[] {
  if (!unit.optimises) return rungs;
  const result: (Rung | Stretch<Rung>)[] = [];
  let members: Member<Rung>[] = [];
  let size = 0;
  const close = (): void => {
    if (members.length > 0) result.push(stretchOf(unit, members));
    [members, size] = [[], 0];
  };
  for (const rung of rungs) {
    const circuit = new Circuit(unit.canTurnCoilsOff);
    add(circuit, rung);
    if (circuit.isPlain) circuit.dropUnusedGates();
    if (!circuit.isPlain || members.length === MOST_RUNGS || size + circuit.size > GATES_A_FUNCTION) close();
    if (circuit.isPlain) {
      members.push({ rung, circuit });
      size += circuit.size;
    } else result.push(rung);
  }
  close();
  return result;
}
