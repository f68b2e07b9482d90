import type { Label } from '../compiler/compiled';
import { cpuNumbered } from '../cpus/areas';
import { foldName } from '../language/syntax';
import { memberOffset, SCALAR_BYTES, sizeOf, typeName, type DataType, type Scalar } from '../memory/data-types';
import { parseDevice, type DeviceReference } from '../memory/device-syntax';
import type { Layout } from '../memory/layout';
import { Shape } from '../memory/location';
import { didYouMean } from '../suggest';
import { devicePoint } from './device-point';
import { byteCount, consecutive, partOf, PointError, type Point } from './point';

const SUFFIXES = new Map<string, Scalar | 'STRING'>([
  ['bool', 'BOOL'],
  ['int', 'INT'],
  ['uint', 'WORD'],
  ['word', 'WORD'],
  ['dint', 'DINT'],
  ['udint', 'DWORD'],
  ['dword', 'DWORD'],
  ['real', 'REAL'],
  ['lreal', 'LREAL'],
  ['string', 'STRING'],
]);
const LONGEST_STRING = 16383;
/** As `nameInList` calls a value of a list that has no name of its own. */
const LIST_ITEM = /^(.+) item ([1-9]\d{0,4})$/;
const PEER_DEVICE = /^cpu(\d)\s*\.\s*(.+)$/i;
/** A member, or subscripts. */
const SELECTOR = /^\s*(?:\.\s*([^\s.[\]]+)|\[\s*(-?\d+(?:\s*,\s*-?\d+)*)\s*\])/;

/** Finds `X1F`, `K4M0`, `U2\G11`, `D0:real`, `tanks[1].level` or `MAIN.count` in a compiled project. */
export class PointResolver {
  private readonly labels = new Map<string, Label[]>();
  private readonly plant: PointResolver | undefined;

  constructor(
    readonly layout: Layout,
    labels: readonly Label[],
    /** Those of a plant, which are named `plant.NAME`. */
    plantLabels?: readonly Label[],
    /** Whether the peers are simulated, so that their devices can be named as in `cpu2.D0`. */
    private readonly hasPeerDevices = false,
  ) {
    this.plant = plantLabels && new PointResolver(layout, plantLabels);
    for (const label of labels) {
      const name = foldName(label.name);
      this.labels.set(name, [...(this.labels.get(name) ?? []), label]);
    }
  }

  /** Throws a `PointError` when the text names nothing. A hint at a label's spelling is slow in a large project. */
  resolve(text: string, withHint = true): Point {
    const [, first, item] = LIST_ITEM.exec(text) ?? [];
    if (item) return { ...consecutive(this.resolve(first, withHint), Number(item))[Number(item) - 1], text };
    const [written, suffix, ...more] = text.normalize('NFKC').split(':');
    const name = written.trim();
    const kind = suffix === undefined ? undefined : SUFFIXES.get(suffix.trim().toLowerCase());
    if (more.length > 0 || (suffix !== undefined && kind === undefined)) {
      const hint = didYouMean(suffix, SUFFIXES.keys()) || ` The types are ${[...SUFFIXES.keys()].join(', ')}.`;
      throw new PointError(`${text} ends in an unknown type.${hint}`);
    }
    const label = this.plantLabel(name) ?? this.label(name);
    const point = {
      ...(label ? asPlainValue(label, kind === 'BOOL') : this.device(name, kind === 'BOOL', withHint)),
      text,
    };
    return kind === undefined ? point : retyped(point, kind);
  }

  private device(name: string, wantsBit: boolean, withHint: boolean): Point {
    const reference = parseDevice(name);
    if (reference) return devicePoint(name, reference, this.layout, wantsBit);
    const [, cpu, rest] = PEER_DEVICE.exec(name) ?? [];
    const remote = rest === undefined ? undefined : parseDevice(rest);
    if (remote) return this.peerDevice(name, Number(cpu), remote, wantsBit);
    const spellings = (withHint ? [...this.labels.values()] : [])
      .flat()
      .flatMap((label) => (label.program === undefined ? label.name : [label.name, `${label.program}.${label.name}`]));
    const hint = /^U[0-9A-F]+G\d+$/i.test(name)
      ? ` Buffer memory is written U2\\G11; in a shell, put it in single quotes.`
      : didYouMean(name, spellings) || didYouMean(name.split(/[.[]/)[0], spellings);
    throw new PointError(`${name || 'An empty name'} is neither a device nor a label.${hint}`);
  }

  private peerDevice(name: string, number: number, reference: DeviceReference, wantsBit: boolean): Point {
    const devices = cpuNumbered(this.layout, number)?.simulatedDevices;
    if (!devices) throw new PointError(`${name} does not exist: cpus.peers has no CPU ${number}.`);
    if (!this.hasPeerDevices)
      throw new PointError(`${name} is a device of another CPU. Only a scenario on the virtual clock can name it.`);
    if (reference.device === 'G') throw new PointError(`${name} is written without cpu${number}, as in U3E1\\G2048.`);
    // It is plain memory: its X is no input, and RSET does not move its R.
    return {
      ...devicePoint(name, reference, { ...this.layout, devices }, wantsBit),
      device: undefined,
      windowed: false,
    };
  }

  private plantLabel(text: string): Point | undefined {
    const name = /^plant\s*\.\s*(.*)$/i.exec(text)?.[1];
    if (!this.plant || name === undefined) return undefined;
    const point = this.plant.label(name) ?? this.label(text);
    if (point) return point;
    const names = [...this.plant.labels.values()].flat().map((label) => label.name);
    throw new PointError(`The plant has no label ${name}.${didYouMean(name.split(/[.[]/)[0], names)}`);
  }

  /** A global label wins, then `PROGRAM.label`, then a local label that only one program has. */
  private label(text: string): Point | undefined {
    const [head] = text.split(/[\s.[]/, 1);
    const rest = text.slice(head.length);
    const named = this.labels.get(foldName(head)) ?? [];
    const global = named.find(({ program }) => program === undefined);
    if (global) return select(global, rest);

    const [selector = '', member = ''] = SELECTOR.exec(rest) ?? [];
    const local = this.labels.get(foldName(member))?.find(({ program = '' }) => foldName(program) === foldName(head));
    if (local) return select(local, rest.slice(selector.length));

    if (named.length > 1) {
      const choices = named.map(({ program, name }) => `${program}.${name}`).join(' or ');
      throw new PointError(`${head} is local to more than one program. Write ${choices}.`);
    }
    return named.length === 1 ? select(named[0], rest) : undefined;
  }
}

function labelPoint({ name, type, shape, address, detail, end, device, constant, windowed }: Label): Point {
  return { text: name, type, shape, address, detail, end, device, constant, windowed, declared: true };
}

/** A TIMER or COUNTER label reads as `T0` does. On a device its members lie far apart, so it is never read whole. */
function asPlainValue(point: Point, wantsBit: boolean): Point {
  const { type, text } = point;
  if (type.kind !== 'STRUCT' || type.role === 'structure' || type.role === 'function-block') return point;
  return wantsBit ? member(point, 'S') : { ...member(point, 'N'), contact: `${text}.S` };
}

/** A member of a structure that is spread over devices is a label of its own. */
function selectSpread({ name, type, members }: Label, selectors: string): Point {
  const [selector, written] = SELECTOR.exec(selectors) ?? [];
  const found = members?.get(foldName(written ?? ''));
  if (found) return select({ ...found, name: `${name}.${written}` }, selectors.slice(selector?.length));
  const names = type.kind === 'STRUCT' ? [...type.members.values()].map((each) => each.name) : [];
  throw new PointError(`${name} is spread over devices. Name one of its members: ${names.join(', ')}.`);
}

function select(label: Label, selectors: string): Point {
  if (label.members) return selectSpread(label, selectors);
  let point = labelPoint(label);
  for (let rest = selectors; rest !== '';) {
    const match = SELECTOR.exec(rest);
    if (!match) throw new PointError(`After ${point.text}, "${rest}" is neither a .member nor a [number].`);
    point = match[1] === undefined ? element(point, match[2].split(',').map(Number)) : member(point, match[1]);
    rest = rest.slice(match[0].length);
  }
  const { type, text } = point;
  if (type.kind === 'ARRAY' && type.element.kind === 'STRUCT' && type.element.firstOfArray !== undefined)
    throw new PointError(`${text} lies on several devices. Name one element, such as ${text}[${type.ranges[0].from}].`);
  return point;
}

function element(array: Point, subscripts: number[]): Point {
  const { type, text } = array;
  if (type.kind !== 'ARRAY') throw new PointError(`${text} is ${typeName(type)}, not an array.`);
  const written = `${text}[${subscripts.join(', ')}]`;
  const outside = type.ranges.some(({ from, to }, at) => subscripts[at] < from || subscripts[at] > to);
  if (outside || subscripts.length !== type.ranges.length) {
    throw new PointError(`${written} is not an element of ${typeName(type)}.`);
  }
  const index = type.ranges.reduce((sum, { from, to }, at) => sum * (to - from + 1) + subscripts[at] - from, 0);
  return partOf(array, type.element, index * sizeOf(type.element), written);
}

function member(owner: Point, name: string): Point {
  const { type, text } = owner;
  if (type.kind !== 'STRUCT') return bitOf(owner, name);
  const found = type.members.get(foldName(name));
  if (!found) {
    const names = [...type.members.values()].map((each) => each.name);
    throw new PointError(`${text} has no member ${name}.${didYouMean(name, names)}`);
  }
  const point = partOf(owner, found.type, memberOffset(type, found, owner.address), `${text}.${found.name}`);
  return { ...point, end: point.address + byteCount(point) };
}

function bitOf(word: Point, name: string): Point {
  const { kind } = word.type;
  const bit = /^[A-F]$/i.test(name) ? parseInt(name, 16) : /^\d+$/.test(name) ? Number(name) : NaN;
  const isInteger = kind === 'INT' || kind === 'WORD' || kind === 'DINT' || kind === 'DWORD';
  if (!isInteger || word.shape !== Shape.words || !(bit < SCALAR_BYTES[kind] * 8)) {
    throw new PointError(`${word.text} is ${typeName(word.type)}, which has no member or bit ${name}.`);
  }
  return partOf({ ...word, shape: Shape.wordBit }, { kind: 'BOOL' }, bit, `${word.text}.${name}`);
}

function retyped(point: Point, kind: Scalar | 'STRING'): Point {
  if (kind === point.type.kind) return point;
  const room = point.end - point.address;
  const type: DataType = kind === 'STRING' ? { kind, length: Math.min(room - 1, LONGEST_STRING) } : { kind };
  const fits =
    point.shape === Shape.digits
      ? kind === 'DINT' || kind === 'DWORD' || (kind === 'WORD' && point.detail <= 4)
      : point.shape === Shape.words && kind !== 'BOOL';
  if (!fits) {
    const what = point.shape === Shape.digits ? `${point.detail * 4} bits` : typeName(point.type);
    throw new PointError(`${point.text} asks for ${kind}, but the device or label holds ${what}.`);
  }
  const result = { ...point, type, declared: false };
  if (byteCount(result) > room) throw new PointError(`${point.text} runs past the end of its device or label.`);
  return result;
}
