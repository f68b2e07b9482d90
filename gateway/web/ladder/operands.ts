// An operand as people see it, and where its value lies at END.
import { accumulatorName } from '../../../runtime/compiler/check/devices';
import type { BoundOperand, Place, RungStep } from '../../../runtime/compiler/ir';
import { foldName, type Expression } from '../../../runtime/language/syntax';
import { isScalar, sizeOf } from '../../../runtime/memory/data-types';
import { parseDevice, type DeviceReference } from '../../../runtime/memory/device-syntax';
import { formatDevice } from '../../../runtime/memory/devices';
import { rangeBytes, type ByteRange } from '../../../runtime/memory/latch';
import { deviceAt, FIXED_AREAS } from '../../../runtime/memory/layout';
import { Shape } from '../../../runtime/memory/location';
import { Register } from '../../../runtime/memory/registers';
import { copyHolding } from '../../../runtime/points/local-copies';
import { deviceNumber } from '../../../runtime/points/point';
import type { RunningSources } from '../sources/running-sources';
import type { Reading, Shift } from './plan';
import { spellOperand } from './spelling';
import type { LadderOperand } from './types';

const { Z } = FIXED_AREAS;
const SUFFIXES: Partial<Record<string, string>> = { dint: ':dint', real: ':real', lreal: ':lreal', string: ':string' };
const FILE_BLOCK: Shift = { address: Register.fileBlockOffset, isWide: true, stride: 1 };
const CONSTANT = /^(?:[KE]\d+|H[\dA-F]+|[NUJ][\dA-F]+)$/i;

/** The same for `X0F` and `XF`, and for `T0` and `TS0`. */
function commentKey(reference: DeviceReference): string {
  const { device, unit, number, bit } = reference;
  return [accumulatorName(reference) ?? device.replace(/^D([XY])$/, '$1'), unit, number, bit].join();
}

/** The index registers that a step writes. */
function indexesWritten(step: RungStep): number[] {
  if (!('call' in step)) return [];
  const from = (first: number, count: number): number[] => Array.from({ length: count }, (_, at) => first + at);
  if (step.call.form.declaration.name === 'ZPOP') return from(0, Z.points);
  return Object.values(step.call.operands).flatMap(({ value, spec, type }) => {
    if (spec.access === 'read' || value.kind !== 'load' || value.place.reference?.device !== 'Z') return [];
    const words = (type === 'int' ? 1 : 2) * (spec.length ?? 1);
    return from((value.place.address - Z.address) / 2, spec.block ? Z.points : words);
  });
}

/** The operands of one program. */
export class Operands {
  private readonly comments = new Map<string, string>();
  private readonly labels = new Map<string, { comment?: string; program?: string }>();
  private readonly locals: readonly ByteRange[];
  /** For each index register, the last line that writes it; Infinity if a later list does. */
  private readonly indexWrittenAt: number[] = [];

  constructor(
    private readonly sources: RunningSources,
    private readonly program: number,
  ) {
    const { input, commentFiles } = sources.parsed;
    const { programs, labels } = sources.checked;
    for (const [device, comment] of commentFiles.flatMap(({ comments }) => [...comments])) {
      const reference = parseDevice(device);
      this.comments.set(reference ? commentKey(reference) : device, comment);
    }
    for (const label of labels.filter(({ program }) => program === undefined))
      this.labels.set(foldName(label.name), label);
    for (const label of labels.filter((each) => each.program === programs[program].name))
      this.labels.set(foldName(label.name), label);
    this.locals = input.cpu.local.map((range) => rangeBytes(input.layout, range));
    for (const [later, { body }] of programs.slice(program).entries())
      for (const step of body.language === 'list' ? body.steps : [])
        for (const index of indexesWritten(step))
          this.indexWrittenAt[index] = later === 0 && 'call' in step ? step.call.span.line : Infinity;
  }

  commentOfPointer(name: string): string | undefined {
    return this.comments.get(name);
  }

  describe(written: Expression, { value, type, pointer }: BoundOperand): LadderOperand {
    const text = spellOperand(written);
    if (pointer) return { text, comment: this.commentOfPointer(pointer.name), isLive: false };
    const [head] = text.split(/[.[]/, 1);
    const label = this.labels.get(foldName(head));
    const isWrittenOut = !['name', 'member', 'index'].includes(written.kind) || (!label && CONSTANT.test(text));
    if (isWrittenOut) return { text, isLive: false };
    if (value.kind !== 'load' || value.text !== undefined) return { text, comment: label?.comment, isLive: true };

    const { place } = value;
    if (place.isRemote) return { text, isLive: false };
    const device = label && place.reference && this.deviceAt(place);
    const reference = parseDevice(device ?? (label ? '' : text));
    const comment =
      (reference && !place.index ? this.comments.get(commentKey(reference)) : undefined) ?? label?.comment;
    const isOwnCopy = this.isLocal(place.address, place.address + 1);
    const owner = isOwnCopy ? `${this.sources.checked.programs[this.program].name}/` : '';
    if (label) {
      const name =
        (label.program ? `${label.program}.` : '') + (place.subscripts.length > 0 || place.index ? head : text);
      return { text, name: owner + name, device, comment, isLive: true };
    }
    if (!reference || /^F[XYD]$/.test(reference.device)) return { text, isLive: true };
    const plain = text.toUpperCase().replace(/^@|(?<=[\dA-F])ZZ?\d+/g, '');
    const isContact = type === 'bit' && /^(?:T|ST|C)$/.test(reference.device);
    const suffix = (place.shape === Shape.words && !reference.indirect && SUFFIXES[type]) || '';
    return {
      text,
      name: owner + (isContact ? `${reference.device}S${reference.number}` : plain + suffix),
      comment,
      isLive: true,
    };
  }

  reading({ value, type, spec, span, pointer }: BoundOperand): Reading {
    if (pointer) return null;
    if (value.kind === 'constant') return { constant: value.value };
    if (value.kind !== 'load' || value.place.isRemote) return null;
    if (value.text !== undefined) return { constant: value.text };
    return this.cell(value.place, span.line, spec.access !== 'read', type === 'string');
  }

  cell(place: Place, line: number, isOutput = false, isText = false): Reading {
    const { origin, shape, detail, index, start, end } = place;
    const type = isText ? 'STRING' : isScalar(place.type) ? place.type.kind : undefined;
    const isInBlock = origin.kind === 'file-block';
    if (!type || place.subscripts.length > 0 || (origin.kind !== 'fixed' && (!isInBlock || index))) return null;
    const faultAddress = origin.kind === 'fixed' ? origin.faultAddress : undefined;
    const cell = { type, shape, detail, address: place.address, start, end, faultAddress, isOutput } as const;
    if (isInBlock) return { ...cell, end: this.sources.parsed.input.layout.devices.ZR.end, shift: FILE_BLOCK };
    if (index) {
      const registers = index.wide ? [index.number, index.number + 1] : [index.number];
      const isRewritten = registers.some((number) => this.indexWrittenAt[number] >= line);
      const address = this.ownCopy(Z.address + 2 * index.number, 2 * registers.length)?.address;
      if (isRewritten || this.isLocal(start, end) || address === undefined) return null;
      return { ...cell, shift: { address, isWide: index.wide, stride: index.stride } };
    }
    const bytes =
      shape === Shape.digits ? detail * 4 : shape === Shape.words && type !== 'STRING' ? sizeOf({ kind: type }) : 1;
    const own = this.ownCopy(place.address, bytes);
    return own ? { ...cell, ...own } : null;
  }

  /** Between scans, all programs but the first keep their local devices in a room of their own. */
  private ownCopy(address: number, bytes: number): { address: number; start?: number; end?: number } | undefined {
    const end = address + bytes;
    if (!this.isLocal(address, end)) return { address };
    const copy = copyHolding({ address, end }, this.locals, this.sources.checked.programs[this.program].localDevices);
    return copy && { address: address + copy.shift, start: copy.address, end: copy.end };
  }

  private isLocal(start: number, end: number): boolean {
    return this.program > 0 && this.locals.some((range) => range.address < end && start < range.end);
  }

  private deviceAt(place: Place): string | undefined {
    const { layout } = this.sources.parsed.input;
    if (place.subscripts.length > 0 || place.index || place.origin.kind !== 'fixed') return undefined;
    const device = deviceAt(layout, place.address);
    const digits = place.shape === Shape.digits ? `K${place.detail}` : '';
    const bit = place.shape === Shape.wordBit ? `.${place.detail.toString(16).toUpperCase()}` : '';
    return device && digits + formatDevice(device, deviceNumber(place, device, layout)) + bit;
  }
}
