import { NETWORK_POINTS } from '../links/plan';
import type { DeviceMemory } from '../memory/device-memory';
import { SLOT_POINTS } from '../memory/slot-set';
import type { IoPlan, ModulePlan } from '../scan/io-plan';

export const SLOTS = 256;
/** In the order of their codes in UNIRD. */
const MODULE_KINDS = ['INPUT', 'OUTPUT', 'MIXED', 'INTELLIGENT'] as const;
type Kind = (typeof MODULE_KINDS)[number];

/** A module as UNIRD and TYPERD see it. */
export interface Mounted {
  /** Its first slot: the head address divided by 16. */
  readonly slot: number;
  readonly points: number;
  readonly kind: number;
  /** Its own name, or else its kind and points. */
  readonly typeName: string;
  readonly hasOwnName: boolean;
  /** 0 for GPIO pins and networks, which always answer. */
  readonly faultAddress: number;
}

function kindOf(hasInputs: boolean, hasOutputs: boolean): Kind {
  return hasInputs === hasOutputs ? 'MIXED' : hasInputs ? 'INPUT' : 'OUTPUT';
}

function moduleKind({ bufferWords, runs }: ModulePlan): Kind {
  const has = (area: string): boolean => runs.some((run) => run.area === area);
  return bufferWords > 0 ? 'INTELLIGENT' : kindOf(has('X'), has('Y'));
}

/** What sits in each slot of 16 points. GPIO pins outside any module count as a module of 16 points. */
export class Rack {
  readonly slots = new Array<Mounted | undefined>(SLOTS).fill(undefined);

  constructor(
    { inputs, outputs, modules, networks = [] }: IoPlan,
    private readonly memory: DeviceMemory,
  ) {
    const slotOf = (point: number): number => Math.floor(point / SLOT_POINTS);
    const [xs, ys] = [inputs.map(({ x }) => slotOf(x)), outputs.map(({ y }) => slotOf(y))];
    for (const slot of [...xs, ...ys]) this.mount(slot, SLOT_POINTS, kindOf(xs.includes(slot), ys.includes(slot)), 0);
    modules.forEach((module, index) => {
      const { faultAddress } = memory.layout.modules[index];
      this.mount(slotOf(module.head), module.points, moduleKind(module), faultAddress, module.typeName);
    });
    for (const { head } of networks) this.mount(slotOf(head), NETWORK_POINTS, 'INTELLIGENT', 0);
  }

  answers({ faultAddress }: Mounted): boolean {
    return faultAddress === 0 || this.memory.register(faultAddress) === 0;
  }

  private mount(slot: number, points: number, kind: Kind, faultAddress: number, ownName?: string): void {
    const typeName = ownName ?? `${kind}_${points}`;
    const hasOwnName = ownName !== undefined;
    const mounted = { slot, points, kind: MODULE_KINDS.indexOf(kind), typeName, hasOwnName, faultAddress };
    this.slots.fill(mounted, slot, slot + points / SLOT_POINTS);
  }
}
