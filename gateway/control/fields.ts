// The fields of a request, which may be anything.
import type { Point } from '../../runtime/points/point';
import { Refused, type Gateway } from '../interface/gateway';

export type Fields = Readonly<Record<string, unknown>>;

export const isText = (value: unknown): value is string => typeof value === 'string';
const isPair = (value: unknown): value is [string, string] =>
  Array.isArray(value) && value.length === 2 && value.every(isText);

function listOf<Item>(value: unknown, isItem: (item: unknown) => item is Item, problem: string): Item[] {
  if (Array.isArray(value) && value.every(isItem)) return value;
  throw new Refused(problem);
}

export const namesOf = (names: unknown): string[] => listOf(names, isText, 'names must be a list of texts');

export function pointsOf(gateway: Gateway, names: unknown): Point[] {
  return namesOf(names).map((name) => gateway.point(name));
}

export function assignmentsOf(gateway: Gateway, values: unknown): [Point, string][] {
  const pairs = listOf(values, isPair, 'values must be a list of [name, value] texts');
  return pairs.map(([name, value]) => [gateway.point(name), value]);
}
