// Which words of CPU shared memory the checked programs read and write.
import { cpuAtUnit, cpuHolding } from '../cpus/areas';
import { isCpuUnit, rangeHolding, READABLE, type WordRange } from '../cpus/memory-map';
import type { Span } from '../diagnostics';
import { BUFFER_MEMORY } from '../instructions/buffer-memory';
import type { CpuArea, Layout } from '../memory/layout';
import { constantOperand, lengthOf } from './block-lengths';
import type { InstructionCall, Place } from './ir';
import { Walker, type Body } from './lint/walk';
import { extent, spreadOf } from './places';

export interface SharedUse extends WordRange {
  readonly cpu: CpuArea;
  readonly isWrite: boolean;
  /** False when the CPU is chosen at run time. There is then a use for each. */
  readonly isCpuKnown: boolean;
  /** Whether it reaches just these words of this CPU. */
  readonly isCertain: boolean;
  /** False when these are all the words that it could reach, since its address or count is found at run time. */
  readonly isBounded: boolean;
  readonly span: Span;
}

/** Devices, FROM and DFRO. Words that no CPU has are left out: reaching them is an operation error. */
export function sharedUses(bodies: readonly Body[], layout: Layout): SharedUse[] {
  const uses: SharedUse[] = [];
  const { cpus = [] } = layout;
  /** `cpu` and `count` are left out when they are not known. */
  const add = (
    cpu: CpuArea | undefined,
    first: number,
    count: number | undefined,
    isWrite: boolean,
    span: Span,
  ): void => {
    const area = rangeHolding(READABLE, first, count);
    if (!area || count === 0) return;
    const isBounded = count !== undefined;
    const words = { first, count: count ?? area.first + area.count - first };
    for (const each of cpu ? [cpu] : cpus)
      uses.push({
        ...words,
        cpu: each,
        isWrite,
        isBounded,
        isCpuKnown: cpu !== undefined,
        isCertain: isBounded && cpu !== undefined,
        span,
      });
  };
  const seen = new Set<Place>();
  const addPlace = (place: Place, count: number | undefined, isWrite: boolean, span: Span): void => {
    const { origin, reference, address, subscripts, index } = place;
    if (reference?.device !== 'G' || !isCpuUnit(reference.unit ?? 0) || seen.has(place)) return;
    seen.add(place);
    const placed = origin.kind === 'fixed' ? cpuHolding(layout, address) : undefined;
    const cpu = origin.kind === 'module' ? undefined : cpuAtUnit(layout, reference.unit ?? 0);
    if (!cpu && origin.kind !== 'module') return;
    const first = placed ? (address - placed.buffer.address) / 2 : reference.number;
    const words = count === undefined ? undefined : Math.ceil((spreadOf(subscripts) + extent(place, count)) / 2);
    if (index) add(cpu, rangeHolding(READABLE, first)?.first ?? first, undefined, isWrite, span);
    else add(cpu, first, words, isWrite, span);
  };
  const addCall = (call: InstructionCall): void => {
    for (const [name, { spec, value, span }] of Object.entries(call.operands))
      if (value.kind === 'load') addPlace(value.place, lengthOf(call, name), spec.access !== 'read', span);
    const { d } = call.operands;
    if (!BUFFER_MEMORY.includes(call.form.declaration) || !d) return;
    const [unit, first, count] = ['n1', 'n2', 'n3'].map((name) => constantOperand(call, name));
    const cpu = unit === undefined ? undefined : cpuAtUnit(layout, unit);
    if (unit !== undefined && !cpu) return;
    if (first === undefined) for (const area of READABLE) add(cpu, area.first, undefined, false, call.span);
    else add(cpu, first & 0xffff, count && count * (d.spec.type === 'dint' ? 2 : 1), false, call.span);
  };
  let at: Span;
  // Writes and operands come first, so that the walker's own visit finds only plain reads left.
  const walker = new Walker({
    statement(statement) {
      at = statement.span;
      const stores = statement.kind === 'invoke' ? statement.outputs : statement.kind === 'assign' ? [statement] : [];
      for (const { target } of stores) addPlace(target, 1, true, at);
      if (statement.kind === 'for') addPlace(statement.variable, 1, true, at);
    },
    value(value) {
      if (value.kind === 'instruction') addCall(value.call);
      else if (value.kind === 'intrinsic' && value.writes) addPlace(value.writes, 1, true, at);
    },
    place: (place, span, count) => addPlace(place, count, false, span),
  });
  for (const body of bodies) {
    if (body.code.language === 'st') walker.body(body);
    else for (const step of body.code.steps) if ('call' in step) addCall(step.call);
  }
  return uses;
}
