import { formatDevice } from '../../runtime/memory/devices';
import { Shape } from '../../runtime/memory/location';
import { deviceNumber, type Point } from '../../runtime/points/point';
import type { Project } from './project';

/** The device behind a label, and the comment of the device that a point starts at. */
export function describePoint(
  point: Point,
  { layout, comments }: Pick<Project, 'layout' | 'comments'>,
): { readonly device?: string; readonly comment?: string } {
  const { device, declared, shape, detail } = point;
  if (device === undefined) return {};
  if (device === 'G') return { comment: comments.get(point.text.split(':')[0].toUpperCase()) };
  const whole = formatDevice(device, deviceNumber(point, device, layout));
  const head = point.windowed ? whole.slice(1) : whole;
  const name = shape === Shape.wordBit ? `${head}.${detail.toString(16).toUpperCase()}` : head;
  // A timer or counter has one comment, for its contact, coil and value.
  const comment = comments.get(name) ?? comments.get(name.replace(/^(ST|T|C)[SCN]/, '$1'));
  return { device: declared ? name : undefined, comment };
}
