import type { Listing, ListingSubject, SourceLine } from '../../programs/types';
import { useFetched } from '../live';
import { queryOf } from './links';

/** More than any screen holds, so that three pages always cover the view and what lies just beyond it. */
const PAGE_LINES = 150;

export const sourcePath = (subject: ListingSubject, from: number, count: number): string =>
  `source?${queryOf({ ...subject, from, count })}`;

/** The lines around `middle`. Each page keeps its own slot, so scrolling on fetches only the one that is new. */
export function useLines(
  subject: ListingSubject,
  middle: number,
  lastLine: number,
): (line: number) => SourceLine | undefined {
  const centre = Math.floor((middle - 1) / PAGE_LINES);
  const pages = [0, 1, 2].map((slot) => {
    const page = [centre - 1, centre, centre + 1].find((each) => (each + 3) % 3 === slot) ?? 0;
    const from = page * PAGE_LINES + 1;
    return useFetched<Listing>(from < 1 || from > lastLine ? null : sourcePath(subject, from, PAGE_LINES)).data;
  });
  return (line) => pages.map((page) => page?.lines[line - page.from]).find(Boolean);
}
