// Every read and write that the checked programs make, with the memory that it reaches.
import { constantOperand, lengthOf } from '../../../runtime/compiler/block-lengths';
import { indexPlace } from '../../../runtime/compiler/check/devices';
import type { CheckedProgram, InstructionCall, Place, Statement } from '../../../runtime/compiler/ir';
import { Walker } from '../../../runtime/compiler/lint/walk';
import { BOOL, memberPlace, placeAt } from '../../../runtime/compiler/places';
import type { Span } from '../../../runtime/diagnostics';
import { BUFFER_MEMORY } from '../../../runtime/instructions/buffer-memory';
import { foldName } from '../../../runtime/language/syntax';
import { FILE_BLOCK_POINTS } from '../../../runtime/memory/devices';
import { bufferOwners, type Layout } from '../../../runtime/memory/layout';
import { Shape } from '../../../runtime/memory/location';
import { mentionOf } from '../sources/mentions';
import type { RunningSources } from '../sources/running-sources';
import type { RoutineEntry } from '../sources/types';
import { bytesExtent, extentOf, type Extent, type Step } from './extents';
import type { Use } from './types';

/** The code that is being run. */
export interface Frame {
  readonly program: CheckedProgram;
  readonly routine?: RoutineEntry;
  readonly instance?: { readonly address: number; readonly steps: readonly Step[] };
}

export interface Access extends Extent {
  readonly steps: readonly Step[];
  readonly access: Use['access'];
  readonly may: boolean;
  readonly frame: Frame;
  readonly span: Span;
  /** Set where the text names it. */
  readonly place?: Place;
}

interface How extends Pick<Access, 'access' | 'span'> {
  /** Of values. Null when only the running program knows. */
  readonly count?: number | null;
  readonly may?: boolean;
  readonly steps?: readonly Step[];
}

const NO_STEPS: readonly Step[] = [];
const INDIRECT_DEVICES = ['D', 'W', 'SW', 'SD', 'ZR', 'TN', 'STN', 'CN'] as const;
const WORDS_OF_AN_ARGUMENT = 4;
const ACCUMULATOR_LABEL_BYTES = 8;
const DIRECTIONS = { read: ['read'], write: ['write'], modify: ['write', 'read'] } as const;

class Collector {
  readonly found: Access[] = [];
  private readonly layout: Layout;
  private readonly movesFileBlock: boolean;
  private readonly entered = new Set<string>();
  /** Places that have been recorded, and that the walker is yet to pass. It takes all others for reads. */
  private readonly recorded = new Set<Place>();

  constructor(private readonly sources: RunningSources) {
    this.layout = sources.parsed.input.layout;
    this.movesFileBlock = sources.checked.calls.some(({ form }) => form.declaration.name === 'RSET');
  }

  program(program: CheckedProgram): void {
    const frame = { program };
    const walker = this.walker(frame);
    if (program.body.language === 'st') return walker.statements(program.body.statements);
    for (const step of program.body.steps) {
      if (!('call' in step)) continue;
      const { span, operands } = step.call;
      this.call(frame, step.call);
      for (const { value } of Object.values(operands)) walker.value(value, span);
      for (const { input } of step.kind === 'fault-check' ? step.contacts : [])
        this.place(frame, placeAt(this.layout.devices.X.address + input, BOOL), { access: 'read', span });
    }
  }

  private walker(frame: Frame): Walker {
    let at: Span;
    const write = (place: Place, count?: null): void => {
      this.recorded.add(place);
      this.place(frame, place, { access: 'write', span: at, count });
    };
    return new Walker({
      statement: (statement) => {
        at = statement.span;
        if (statement.kind === 'for') this.place(frame, statement.variable, { access: 'write', span: at });
        const stores = statement.kind === 'invoke' ? [...statement.inputs, ...statement.outputs] : [];
        for (const { target, value } of statement.kind === 'assign' ? [statement] : stores)
          write(target, value.type.kind === 'STRING' && target.untyped ? null : undefined);
        if (statement.kind === 'invoke') this.invoke(frame, statement);
      },
      value: (value) => {
        if (value.kind === 'instruction') this.call(frame, value.call);
        else if (value.kind === 'intrinsic' && value.writes) write(value.writes);
      },
      place: (place, span) => {
        if (!this.recorded.delete(place)) this.place(frame, place, { access: 'read', span });
      },
    });
  }

  private invoke(frame: Frame, { routine: { name, body }, instance, span }: Statement & { kind: 'invoke' }): void {
    const routine = this.sources.routines.get(foldName(name));
    if (!routine) {
      // A standard block has no lines to show, so what it writes is laid to its call.
      if (instance?.type.kind !== 'STRUCT') return;
      for (const member of new Set(instance.type.members.values())) {
        const access = member.section === 'input' ? 'read' : 'write';
        this.place(frame, memberPlace(instance, instance.type, member), { access, span });
      }
      return;
    }
    const inner = { program: frame.program, routine, instance: instance && this.locate(frame, instance) };
    const key = JSON.stringify([frame.program.name, name, inner.instance]);
    if (this.entered.has(key)) return;
    this.entered.add(key);
    this.walker(inner).statements(body);
  }

  private call(frame: Frame, call: InstructionCall): void {
    const { span, form, operands } = call;
    for (const [name, { spec, value, accumulator }] of Object.entries(operands)) {
      if (value.kind !== 'load') continue;
      const { place } = value;
      this.recorded.add(place);
      const count = lengthOf(call, name) ?? null;
      if (accumulator) {
        const steps = count !== null && !place.reference ? [{ count, stride: ACCUMULATOR_LABEL_BYTES }] : undefined;
        for (const part of [accumulator.contact, accumulator.coil, accumulator.value])
          this.place(frame, part, { access: 'write', span, count: steps ? 1 : count, steps });
        continue;
      }
      for (const access of DIRECTIONS[spec.access]) this.place(frame, place, { access, span, count });
      if (form.declaration.name === 'CALL') {
        const count = place.type.kind === 'INT' && place.shape === Shape.words ? WORDS_OF_AN_ARGUMENT : 1;
        this.place(frame, place, { access: 'write', span, count, may: true });
      } else if (form.declaration.name === 'SFT') {
        const { from } = extentOf(place);
        const size = place.shape === Shape.wordBit ? 1 : 8;
        const before = { ...place, address: (from - size) >> 3, detail: (from - size) & 7 };
        for (const access of DIRECTIONS.modify) this.place(frame, before, { access, span });
      }
    }
    if (BUFFER_MEMORY.includes(form.declaration)) this.buffer(frame, call);
  }

  /** The module's side of a FROM or a TO. */
  private buffer(frame: Frame, call: InstructionCall): void {
    const [unit, first, count] = ['n1', 'n2', 'n3'].map((name) => constantOperand(call, name));
    const { d, s } = call.operands;
    const how = { frame, span: call.span, steps: [], access: d ? 'read' : 'write' } as const;
    const bytes = (count ?? Infinity) * ((d ?? s).spec.type === 'dint' ? 4 : 2);
    for (const { head, buffer } of bufferOwners(this.layout)) {
      if (unit !== undefined && head !== unit * 16) continue;
      const address = buffer.address + 2 * ((first ?? 0) & 0xffff);
      const end = first === undefined ? buffer.end : Math.min(address + bytes, buffer.end);
      this.found.push({ ...how, ...bytesExtent(address, end), may: [unit, first, count].includes(undefined) });
    }
  }

  private locate({ instance }: Frame, { origin, address, subscripts }: Place): NonNullable<Frame['instance']> {
    const base = origin.kind === 'instance' ? instance : undefined;
    const outer = base?.steps ?? NO_STEPS;
    const steps =
      subscripts.length === 0 ? outer : [...outer, ...subscripts.map(({ count, stride }) => ({ count, stride }))];
    return { address: (base?.address ?? 0) + address, steps };
  }

  private place(frame: Frame, place: Place, how: How): void {
    const { origin, index, end } = place;
    const { access, count = 1 } = how;
    // A statement may run over many lines, and an ELSIF is not where its IF is.
    const span = mentionOf(place)?.expression.span ?? how.span;
    const add = ({ from, to }: Extent, may: boolean, steps = NO_STEPS): void =>
      void (place.isRemote || this.found.push({ from, to, steps, access, may, frame, span, place }));
    if (index) this.place(frame, indexPlace(index), { access: 'read', span });
    if (origin.kind === 'failing') return;
    if (origin.kind === 'indirect' || origin.kind === 'module') {
      this.place(frame, origin.kind === 'module' ? indexPlace(origin.index) : origin.pointer, { access: 'read', span });
      for (const extent of this.candidates(place, count)) add(extent, true);
      return;
    }
    const { ZR } = this.layout.devices;
    const isWindow = origin.kind === 'file-block' && this.movesFileBlock;
    if (index) {
      const whole = bytesExtent(place.start, isWindow ? ZR.end : end);
      if (place.shape !== Shape.wordBit || count !== 1) return add(whole, true);
      const bit = whole.from + place.detail;
      return add({ from: bit, to: bit + 1 }, true, [{ count: (whole.to - whole.from) / 16, stride: 2 }]);
    }
    const { address, steps: open } = this.locate(frame, place);
    let steps = how.steps ? [...open, ...how.steps] : open;
    if (isWindow)
      steps = [{ count: Math.ceil(ZR.points / FILE_BLOCK_POINTS), stride: 2 * FILE_BLOCK_POINTS }, ...steps];
    const { type, shape, detail } = place;
    add(extentOf({ type, shape, detail, address }, count ?? 1), how.may === true || isWindow || open.length > 0, steps);
    if (count === null) add(bytesExtent(address, end + address - place.address), true, steps);
  }

  /** What `@D0` or `U0Z0\G5` can reach. */
  private candidates(place: Place, count: number | null): Extent[] {
    const { devices } = this.layout;
    if (place.origin.kind === 'indirect')
      return INDIRECT_DEVICES.map((device) => bytesExtent(devices[device].address, devices[device].end));
    return bufferOwners(this.layout).map(({ buffer }) => {
      const { from, to } = extentOf({ ...place, address: buffer.address + place.address }, count ?? Infinity);
      return place.index ? bytesExtent(buffer.address, buffer.end) : { from, to: Math.min(to, buffer.end * 8) };
    });
  }
}

export function accessesOf(sources: RunningSources): readonly Access[] {
  return sources.once(accessesOf, () => {
    const collector = new Collector(sources);
    for (const program of sources.checked.programs) collector.program(program);
    return collector.found;
  });
}
