// Between scans the devices of `cpu.local` hold the first program's values. Those of the others lie in program data.
import type { CompiledProject } from '../compiler/compiled';
import { foldName } from '../language/syntax';
import { rangeBytes, type ByteRange } from '../memory/latch';
import type { Layout } from '../memory/layout';
import type { Location } from '../memory/location';
import type { DeviceRange } from '../settings';
import { didYouMean } from '../suggest';
import { byteCount, PointError, type Point } from './point';
import { PointResolver } from './resolver';

interface Programs {
  readonly cpu: { readonly local: readonly DeviceRange[] };
  readonly compiled: Pick<CompiledProject, 'layout' | 'labels' | 'programs'>;
  readonly plant?: Pick<CompiledProject, 'labels'>;
}

/** `SUB/D0` as the program and the rest. No device or label has a slash, but a program's name may. */
export function splitProgram(text: string): { program?: string; name: string } {
  const slash = text.lastIndexOf('/');
  return slash < 0 ? { name: text } : { program: text.slice(0, slash).trim(), name: text.slice(slash + 1) };
}

export function touchesLocalDevices(location: Location, layout: Layout, local: readonly DeviceRange[]): boolean {
  return local
    .map((range) => rangeBytes(layout, range))
    .some(({ address, end }) => location.address < end && address < location.address + byteCount(location));
}

/** The copy of the local range that holds all of `bytes`, in a program's `room`, and how far it lies from that range. */
export function copyHolding(
  bytes: ByteRange,
  ranges: readonly ByteRange[],
  room: number,
): (ByteRange & { readonly shift: number }) | undefined {
  for (const { address, end } of ranges) {
    const shift = room - address;
    if (bytes.address >= address && bytes.end <= end) return { address: room, end: end + shift, shift };
    room += end - address;
  }
  return undefined;
}

/** Also finds `SUB/D0`: a device or label as that program sees it, which for a local device is its own copy. */
export class ProgramPointResolver extends PointResolver {
  constructor(private readonly project: Programs) {
    super(project.compiled.layout, project.compiled.labels, project.plant?.labels);
  }

  override resolve(text: string, withHint = true): Point {
    const { program, name } = splitProgram(text);
    if (program === undefined) return super.resolve(text, withHint);
    const { cpu, compiled } = this.project;
    const names = compiled.programs.map((each) => each.name);
    const number = names.map(foldName).indexOf(foldName(program));
    if (number < 0) throw new PointError(`${text} names no program.${didYouMean(program, names)}`);
    const found = super.resolve(name, withHint);
    // As a label's does, its address changes with a reload.
    const point = { ...found, text, declared: true, contact: found.contact && `${program}/${found.contact}` };
    if (number === 0 || !touchesLocalDevices(point, this.layout, cpu.local)) return point;
    const bytes = { address: point.address, end: point.address + byteCount(point) };
    const ranges = cpu.local.map((range) => rangeBytes(this.layout, range));
    const copy = point.windowed ? undefined : copyHolding(bytes, ranges, compiled.programs[number].localDevices);
    if (!copy) throw new PointError(`${text} does not lie within one range of cpu.local. Name its parts.`);
    const { shift, end } = copy;
    return { ...point, device: undefined, address: point.address + shift, end: Math.min(point.end + shift, end) };
  }
}
