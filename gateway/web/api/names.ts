// What people call devices: comments, labels and pins.
import type { Label } from '../../../runtime/compiler/compiled';
import { foldName } from '../../../runtime/language/syntax';
import { formatBufferWord, formatDevice } from '../../../runtime/memory/devices';
import { bufferOwners, liesIn, type ModuleArea } from '../../../runtime/memory/layout';
import { Shape, type Location } from '../../../runtime/memory/location';
import { ioBitsOf } from '../../../runtime/points/io-bits';
import type { Point } from '../../../runtime/points/point';
import { ProgramPointResolver } from '../../../runtime/points/local-copies';
import { describePoint } from '../../project/describe-point';
import type { Project } from '../../project/project';
import { perProject } from './per-project';
import type { Named, Reading } from './types';

export const resolverOf = perProject((project) => new ProgramPointResolver(project));

const placeKey = ({ shape, address, detail }: Location): string => `${shape} ${address} ${detail}`;
export const fullName = ({ name, program }: Label): string => (program === undefined ? name : `${program}.${name}`);

const labelsByPlace = perProject(({ compiled }) => {
  const places = new Map<string, Label[]>();
  for (const label of compiled.labels) places.set(placeKey(label), [...(places.get(placeKey(label)) ?? []), label]);
  return places;
});

const labelsAt = (project: Project, location: Location): readonly Label[] =>
  labelsByPlace(project).get(placeKey(location)) ?? [];

const isWhole = ({ type }: Label): boolean => type.kind !== 'ARRAY' && type.kind !== 'STRUCT';

export const bufferWordName = (head: number, first: number): string => formatBufferWord(head >> 4, first);

/** `device` must exist, and be spelt as comments are. */
export function named(project: Project, device: string): Named {
  const labels = labelsAt(project, resolverOf(project).resolve(device)).filter(isWhole);
  const comment = project.comments.get(device) ?? labels.find((label) => label.comment)?.comment;
  return { device, comment, labels: labels.map(fullName) };
}

/** The module whose X, Y or buffer memory a point starts in. */
export function moduleOf({ layout }: Project, point: Point): ModuleArea | undefined {
  const [bit] = ioBitsOf(point);
  return bufferOwners(layout).find(({ head, points, buffer }) =>
    bit ? bit.number >= head && bit.number < head + points : liesIn(point.address, buffer),
  );
}

/** The part of a reading that only a reload changes. */
export function describe(project: Project, point: Point): Pick<Reading, 'device' | 'comment' | 'pin' | 'module'> {
  const module = moduleOf(project, point);
  const bits = ioBitsOf(point);
  const pin = project.gpio.pins.find(
    ({ direction, point: number }) =>
      bits.length === 1 && formatDevice(direction === 'input' ? 'X' : 'Y', number) === ioName(bits[0]),
  );
  const described = describePoint({ ...point, declared: true }, project);
  let { device, comment } = described;
  if (point.device === 'G' && module) {
    device = bufferWordName(module.head, (point.address - module.buffer.address) / 2);
    if (point.shape === Shape.wordBit) device += `.${point.detail.toString(16).toUpperCase()}`;
    comment = project.comments.get(device);
  }
  const labels = labelsAt(project, point);
  const written = foldName(point.text.split(':')[0]).split('.');
  const own = labels.find(({ name }) => foldName(name) === written.at(-1));
  comment = own?.comment ?? comment ?? labels.filter(isWhole).find((label) => label.comment)?.comment;
  return { device, comment, pin: pin?.line, module: module?.name };
}

export const ioName = ({ device, number }: { device: 'X' | 'Y'; number: number }): string =>
  formatDevice(device, number);
