// From a name in a program to the name by which the same value is read from outside. Each is resolved again and held
// against the compiler's address, so that a value that cannot be named is left out and never mistaken for another.
import { isWholeAccumulator } from '../../../runtime/compiler/check/accumulators';
import type { Place, Value } from '../../../runtime/compiler/ir';
import { foldName, type Expression } from '../../../runtime/language/syntax';
import type { DeviceReference } from '../../../runtime/memory/device-syntax';
import { parseDevice } from '../../../runtime/memory/device-syntax';
import { Shape } from '../../../runtime/memory/location';
import { touchesLocalDevices } from '../../../runtime/points/local-copies';
import { PointError, type Point } from '../../../runtime/points/point';
import { PointResolver } from '../../../runtime/points/resolver';
import { mentionOf, type Mention } from '../sources/mentions';
import type { RunningSources } from '../sources/running-sources';
import { accessesOf } from './accesses';
import type { Instance } from './instances';
import type { LineValue, NamePattern, Sum } from './types';

export interface Named extends LineValue {
  readonly type: Point['type'];
}

/** Whose values a stretch of source shows. */
export interface Viewpoint {
  /** The program or routine that the text belongs to. */
  readonly owner: string;
  /** The program whose local devices it sees, if that is known. */
  readonly program?: string;
  readonly instance?: Instance;
}

/** A name, and what it is with each open subscript at its first element and each index register at 0. */
interface Path {
  readonly shown: NamePattern;
  readonly first: string;
}

const SUFFIXES: Partial<Record<string, string>> = {
  DINT: 'dint',
  TIME: 'dint',
  DWORD: 'dword',
  REAL: 'real',
  LREAL: 'lreal',
};
const ACCUMULATOR_MEMBERS = ['Contact', 'Coil', 'Value'];

const plain = (text: string): Path => ({ shown: [text], first: text });
const joined = (...paths: Path[]): Path => ({
  shown: paths.flatMap(({ shown }) => shown),
  first: paths.map(({ first }) => first).join(''),
});
const scaled = ({ offset, terms }: Sum, by: number): Sum => ({
  offset: offset * by,
  terms: terms.map(([name, factor]) => [name, factor * by]),
});
const fixedName = (named: Named | undefined): string | undefined =>
  named?.name.every((part) => typeof part === 'string') ? named.name.join('') : undefined;

function rootOf(expression: Expression): string {
  if (expression.kind === 'member' || expression.kind === 'index') return rootOf(expression.object);
  return expression.kind === 'name' ? expression.text : '';
}

export class Namer {
  private readonly resolver: PointResolver;
  private readonly labels: ReadonlySet<string>;
  /** What instructions and operators make of each mention: D0 may be a double word, and T0 a contact. */
  private readonly used = new Map<Mention, Place[]>();

  constructor(private readonly sources: RunningSources) {
    const { labels } = sources.checked;
    this.resolver = new PointResolver(sources.parsed.input.layout, labels);
    this.labels = new Set(labels.map(({ program, name }) => foldName(program ? `${program}.${name}` : name)));
    for (const { place } of accessesOf(sources)) {
      const mention = place && mentionOf(place);
      if (!mention) continue;
      const places = this.used.get(mention) ?? [];
      if (!places.some(({ address }) => address === place.address)) this.used.set(mention, [...places, place]);
    }
  }

  /** Several for a timer or counter that an instruction takes whole. */
  ofMention(mention: Mention, view: Viewpoint): Named[] {
    const { expression, value } = mention;
    if (value.kind !== 'load' || value.text !== undefined || value.place.readOnly) {
      const path = this.labelPath(expression, view);
      const isOpen = path?.shown.some((part) => typeof part !== 'string');
      const named = path && !isOpen && this.named(path, this.qualifier(rootOf(expression), view), view);
      return named && this.resolve(fixedName(named) ?? '')?.constant ? [named] : [];
    }
    const { place } = value;
    const used = this.used.get(mention) ?? [place];
    if (place.untyped) return used.flatMap((each) => this.device(each, view) ?? []);
    const path = this.labelPath(expression, view);
    const qualifier =
      place.origin.kind === 'instance'
        ? view.instance && `${view.instance.name}.`
        : this.qualifier(rootOf(expression), view);
    if (!path) return [];
    if (!isWholeAccumulator(value)) return [this.named(path, qualifier, view, place) ?? []].flat();
    return used.flatMap((part) =>
      ACCUMULATOR_MEMBERS.flatMap(
        (member) => this.named(joined(path, plain(`.${member}`)), qualifier, view, part) ?? [],
      ),
    );
  }

  ofDeclaration(name: string, isMember: boolean, view: Viewpoint): Named | undefined {
    const qualifier = isMember ? view.instance && `${view.instance.name}.` : this.qualifier(name, view);
    return this.named(plain(name), qualifier, view);
  }

  /** Nothing for what is no label, such as the variable of a function. */
  private qualifier(root: string, { owner }: Viewpoint): string | undefined {
    if (this.labels.has(foldName(`${owner}.${root}`))) return `${owner}.`;
    return this.labels.has(foldName(root)) ? '' : undefined;
  }

  private resolve(name: string): Point | undefined {
    try {
      return this.resolver.resolve(name, false);
    } catch (error) {
      if (error instanceof PointError) return undefined;
      throw error;
    }
  }

  private named(
    path: Path,
    qualifier: string | undefined,
    view: Viewpoint,
    place?: Place,
    suffix = '',
  ): Named | undefined {
    const point = qualifier === undefined ? undefined : this.resolve(qualifier + path.first + suffix);
    if (!point) return undefined;
    if (place) {
      const base = place.origin.kind === 'instance' ? (view.instance?.address ?? NaN) : 0;
      const isSame = point.address === base + place.address && point.detail === place.detail;
      if (!isSame || !['fixed', 'instance', 'file-block'].includes(place.origin.kind)) return undefined;
    }
    const { cpu, layout, programs } = this.sources.parsed.input;
    const isOpen = path.shown.some((part) => typeof part !== 'string');
    const isLocal = isOpen
      ? cpu.local.some(({ device }) => device === point.device)
      : touchesLocalDevices(point, layout, cpu.local);
    const program = programs.length === 1 ? programs[0].name : view.program;
    if (isLocal && program === undefined) return undefined;
    const copy = isLocal && program !== programs[0].name ? `${program}/` : '';
    const name = [copy + qualifier, ...path.shown, suffix];
    return { shown: path.shown, name: isOpen ? name : [name.join('')], type: point.type };
  }

  private device(place: Place, view: Viewpoint): Named | undefined {
    const { reference, shape, detail, index, type } = place;
    if (!reference || reference.unitIndex) return undefined;
    const { device, number, unit = 0 } = reference;
    const hex = (value: number): string => value.toString(16).toUpperCase();
    const head = (shape === Shape.digits ? `K${detail}` : '') + (device === 'G' ? `U${hex(unit)}\\G` : device);
    const radix = parseDevice(`${head}A`) ? 16 : undefined;
    let numeral = plain(radix ? hex(number) : String(number));
    if (index) {
      const register = this.register(index, view);
      if (register === undefined) return undefined;
      numeral = { ...numeral, shown: [{ offset: number, terms: [[register, 1]], radix }] };
    }
    const suffix = shape === Shape.words && SUFFIXES[type.kind];
    const path = joined(plain(head), numeral, plain(shape === Shape.wordBit ? `.${hex(detail)}` : ''));
    return this.named(path, '', view, place, suffix ? `:${suffix}` : '');
  }

  private register({ number, wide }: NonNullable<DeviceReference['index']>, view: Viewpoint): string | undefined {
    return fixedName(this.named(plain(`Z${number}`), '', view, undefined, wide ? ':dint' : ''));
  }

  private labelPath(expression: Expression, view: Viewpoint): Path | undefined {
    if (expression.kind !== 'member' && expression.kind !== 'index') return plain(rootOf(expression));
    const owner = this.labelPath(expression.object, view);
    if (expression.kind === 'member') return owner && joined(owner, plain(`.${expression.member}`));
    const { values } = this.sources.mentions;
    const array = values.get(expression.object)?.type;
    if (!owner || array?.kind !== 'ARRAY') return undefined;
    const parts = [owner];
    for (const [at, subscript] of expression.subscripts.entries()) {
      const sum = this.sum(values.get(subscript), view);
      if (!sum) return undefined;
      const open = { shown: [sum], first: String(array.ranges[at].from) };
      parts.push(plain(at === 0 ? '[' : ', '), sum.terms.length > 0 ? open : plain(String(sum.offset)));
    }
    return joined(...parts, plain(']'));
  }

  private sum(value: Value | undefined, view: Viewpoint): Sum | undefined {
    if (value?.kind === 'constant') return { offset: value.value, terms: [] };
    if (value?.kind === 'convert') return this.sum(value.operand, view);
    if (value?.kind === 'load') {
      const mention = mentionOf(value.place);
      const name = mention && fixedName(this.ofMention(mention, view)[0]);
      return name === undefined ? undefined : { offset: 0, terms: [[name, 1]] };
    }
    if (value?.kind !== 'binary') return undefined;
    const [left, right] = [this.sum(value.left, view), this.sum(value.right, view)];
    if (!left || !right) return undefined;
    if (value.operator === '*' && left.terms.length === 0) return scaled(right, left.offset);
    if (value.operator === '*' && right.terms.length === 0) return scaled(left, right.offset);
    if (value.operator !== '+' && value.operator !== '-') return undefined;
    const { offset, terms } = scaled(right, value.operator === '+' ? 1 : -1);
    return { offset: left.offset + offset, terms: [...left.terms, ...terms] };
  }
}
