import { useEffect, useState } from 'preact/hooks';
import { LONGEST_NAME, LONGEST_RUN, type RunView } from '../../trend/types';
import { toast } from '../components';
import { messageOf, request, useIsLive, useRevision } from '../live';
import { isFormat, nameIn, type Format } from './formats';
import { Kept } from './kept';

const MOST_ENTRIES = 200;

export interface Entry {
  readonly name: string;
  /** Of consecutive values. */
  readonly count: number;
  readonly format: Format;
}

/** The names that an entry stands for. It has neither while the gateway is being asked. */
export interface Run {
  readonly names?: readonly string[];
  readonly error?: string;
}

function entryOf(fields: unknown): Entry[] {
  const { name, count, format } = Object(fields);
  const isSound = typeof name === 'string' && Number.isInteger(count) && count >= 1 && count <= LONGEST_RUN;
  return isSound && name.length <= LONGEST_NAME && isFormat(format) ? [{ name, count, format }] : [];
}

export const watchList = new Kept<{ entries: readonly Entry[] }>('rungate.watch', ({ entries }) => ({
  entries: Array.isArray(entries) ? entries.flatMap(entryOf).slice(0, MOST_ENTRIES) : [],
}));
watchList.followOtherTabs();

export function addEntry(entry: Entry): void {
  const { entries } = watchList.value;
  const added = entryOf({ ...entry, name: entry.name.trim() }).filter(({ name }) => name !== '');
  if (added.length === 0) toast(`A name has 1 to ${LONGEST_NAME} characters.`, 'warn');
  else if (entries.some((each) => JSON.stringify(each) === JSON.stringify(added[0])))
    toast(`${added[0].name} is in the list already.`);
  else if (entries.length >= MOST_ENTRIES) toast(`The list is full at ${MOST_ENTRIES} entries.`, 'warn');
  else watchList.change({ entries: [...entries, ...added] });
}

/** With nothing in its place, the entry is removed. */
export function replaceEntry(old: Entry, ...others: Entry[]): void {
  watchList.change({ entries: watchList.value.entries.flatMap((each) => (each === old ? others : each)) });
}

/** Nothing for an entry that is one value. */
function runPath({ name, count, format }: Entry): string | undefined {
  if (count === 1 && !/^[^[]+-/.test(name)) return undefined;
  return `consecutive?${new URLSearchParams({ name: nameIn(name, format), count: String(count) })}`;
}

async function fetchRun(path: string): Promise<[string, Run]> {
  return [path, await request<RunView>(path).catch((error) => ({ error: messageOf(error) }))];
}

/** One for each entry. Only the gateway knows what follows a name, and a reload can change that. */
export function useRuns(entries: readonly Entry[]): Run[] {
  const [fetched, setFetched] = useState(new Map<string, Run>());
  const paths = entries.map(runPath);
  const wanted = [...new Set(paths)].filter((path) => path !== undefined);
  const isLive = useIsLive();
  useEffect(() => {
    let isWanted = isLive;
    if (isLive) void Promise.all(wanted.map(fetchRun)).then((runs) => isWanted && setFetched(new Map(runs)));
    return () => void (isWanted = false);
  }, [wanted.join(), useRevision(), isLive]);
  return entries.map(({ name, format }, at) => {
    const path = paths[at];
    return path === undefined ? { names: [nameIn(name, format)] } : (fetched.get(path) ?? {});
  });
}
