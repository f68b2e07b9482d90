import type { ListingSubject } from '../../programs/types';
import { programLink } from '../navigation';

/** A routine is under `#/programs/routines/`, since a program may have the same name. */
export function sourceLink({ program = '', routine, instance }: ListingSubject, line?: number): string {
  if (routine === undefined) return programLink(program, line);
  const query = queryOf({ line, instance });
  return `#/programs/routines/${encodeURIComponent(routine)}${query && `?${query}`}`;
}

export function queryOf(fields: Readonly<Record<string, string | number | undefined>>): string {
  const given = Object.entries(fields).flatMap(([key, value]) => (value === undefined ? [] : [[key, String(value)]]));
  return new URLSearchParams(given).toString();
}
