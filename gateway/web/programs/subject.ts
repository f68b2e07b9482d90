// The memory that a name stands for, and what else it is called.
import { foldName } from '../../../runtime/language/syntax';
import { elementCount, sizeOf } from '../../../runtime/memory/data-types';
import { Shape } from '../../../runtime/memory/location';
import { splitProgram, touchesLocalDevices } from '../../../runtime/points/local-copies';
import type { Point } from '../../../runtime/points/point';
import { Refused } from '../../interface/gateway';
import { refusing } from '../../interface/refusing';
import type { Project } from '../../project/project';
import { describe, fullName, resolverOf } from '../api/names';
import { extentOf, meets } from './extents';
import type { Sought } from './uses';

const MOST_ALIASES = 20;

export interface Subject extends Sought {
  /** For a local device, where it lies while its program runs. */
  readonly point: Point;
  readonly parts: readonly string[];
}

/** `T0` and a TIMER label stand for all three parts. */
function accumulatorParts({ contact }: Point): string[] {
  return contact === undefined ? [] : ['S', 'C', 'N'].map((part) => contact.replace(/S(\d*)$/, `${part}$1`));
}

/** Throws `Refused` for what is neither a device nor a label. */
export function subjectOf(project: Project, text: string): Subject {
  const resolve = (name: string): Point => refusing(() => resolverOf(project).resolve(name));
  const { program: named, name } = splitProgram(text);
  const point = resolve(name);
  const parts = accumulatorParts(point);
  const extents = (parts.length > 0 ? parts.map(resolve) : [point]).map((each) => extentOf(each));
  const programs = project.compiled.programs.map((each) => each.name);
  const program = programs.find((each) => foldName(each) === foldName(named ?? each));
  if (named !== undefined && program === undefined) throw new Refused(`no program is named ${named}`);
  if (!touchesLocalDevices(point, project.layout, project.cpu.local)) return { point, extents, parts };
  const copies = programs.filter((each) => each !== program).map((each) => `${each}/${name}`);
  return { point, extents, program, parts: [...parts.map((part) => `${program}/${part}`), ...copies] };
}

/** The device of a label, and the labels and array elements that lie on the same memory. */
export function aliasesOf(project: Project, { point, extents }: Subject): string[] {
  const labels = project.compiled.labels.flatMap((label) => {
    const places = label.members ? [...label.members.values()] : [label];
    return places.flatMap((place) => {
      if (!place.device || !extents.some((extent) => meets(extentOf(place), extent))) return [];
      const { type } = place;
      const name = fullName(label) + (label.members ? `.${place.name}` : '');
      if (type.kind !== 'ARRAY' || type.ranges.length > 1 || place.shape === Shape.wordBit) return name;
      const index = Math.floor((point.address - place.address) / sizeOf(type.element));
      const isElement = index >= 0 && index < elementCount(type) && point.type.kind !== 'ARRAY';
      return isElement ? `${name}[${type.ranges[0].from + index}]` : name;
    });
  });
  const own = foldName(point.text.split(':')[0]);
  const names = new Set([describe(project, point).device ?? [], labels].flat());
  return [...names].filter((name) => foldName(name) !== own).slice(0, MOST_ALIASES);
}
