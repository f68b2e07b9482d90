// Decides what an online change keeps. It takes time in step with the programs, so it runs off the scan thread.
import type { CarryPlan, CompiledProject, Label, Site, Stored } from '../compiler/compiled';
import { foldName } from '../language/syntax';
import { NONE } from './status';

export type FormerLabel = Pick<Label, 'name' | 'program' | 'address' | 'shape' | 'detail'> & {
  readonly device?: string;
};

/** As much of a project as its successor needs to know. */
export interface FormerProject extends Pick<CompiledProject, 'stored' | 'sites'> {
  readonly labels: readonly FormerLabel[];
}

export const labelKey = ({ program = '', name }: FormerLabel): string => foldName(`${program}/${name}`);
const placeKey = ({ address, shape, detail }: FormerLabel): string => `${address} ${shape} ${detail}`;
const siteKey = ({ program, what, line, column }: Site): string => `${program} ${what} ${line} ${column}`;
const isEdge = ({ kind }: Stored): boolean => kind === 'rising-edge' || kind === 'falling-edge';

/** The names of the labels that now stand for another device. */
function rewired(old: FormerProject, next: CompiledProject): Set<string> {
  const before = new Map(old.labels.map((label) => [labelKey(label), label]));
  const isRewired = (label: Label, former = before.get(labelKey(label))): boolean =>
    former !== undefined && (former.device ?? label.device) !== undefined && placeKey(former) !== placeKey(label);
  return new Set(next.labels.filter((label) => isRewired(label)).map(({ name }) => foldName(name)));
}

/** An array's first bounds are left out of its key, so that it still matches when it grows or shrinks. */
const BOUNDS = /^([^:]*:)(-?\d+)\.\.(-?\d+)/;

/** Pieces with one key are paired in the order in which they are written. */
export function keyOf(piece: Stored): string {
  if (isEdge(piece)) return `${piece.identity.replace(/\/\d+$/, '')} ${piece.code}`;
  return piece.kind === 'state' ? piece.identity : piece.identity.replace(BOUNDS, '$1..');
}

/** The old address, the new one and the length of what two pieces with one key share. */
export function shared(from: Stored, to: Stored): [number, number, number] | undefined {
  if (isEdge(to) || from.identity === to.identity)
    return from.bytes === to.bytes ? [from.address, to.address, to.bytes] : undefined;
  const [before, after] = [from, to].map(({ identity, bytes }) => {
    const [low, high] = (BOUNDS.exec(identity) as RegExpExecArray).slice(2).map(Number);
    return { low, high, stride: Math.floor(bytes / (high - low + 1)) };
  });
  // An array of one bit may be padded.
  const stride = Math.min(before.stride, after.stride);
  const low = Math.max(before.low, after.low);
  const count = Math.min(before.high, after.high) - low + 1;
  if (count <= 0) return undefined;
  return [from.address + (low - before.low) * stride, to.address + (low - after.low) * stride, count * stride];
}

/** What mentions one of the `changed` names starts afresh, as it does for a label that stands for another device. */
export function planCarryOver(old: FormerProject, next: CompiledProject, changed: readonly string[] = []): CarryPlan {
  const before = new Map<string, Stored[]>();
  for (const piece of old.stored.toReversed()) {
    const key = keyOf(piece);
    if (!before.get(key)?.push(piece)) before.set(key, [piece]);
  }
  const moved = new Set([...rewired(old, next), ...changed.map(foldName)]);
  // A running instruction keeps the devices that it started with, and an edge the level of the device that it read.
  const isStale = ({ kind, identity, code = kind === 'state' ? identity : '' }: Stored): boolean =>
    moved.size > 0 && code.split(/[^\p{L}\p{N}_]+/u).some((word) => moved.has(word));
  const [copies, keptStates, newEdges]: number[][] = [[], [], []];
  for (const to of next.stored) {
    const from = before.get(keyOf(to))?.pop();
    const copy = from && !isStale(to) ? shared(from, to) : undefined;
    if (!copy) {
      if (isEdge(to)) newEdges.push(to.address, Number(to.kind === 'rising-edge'));
      continue;
    }
    if (to.kind === 'state') keptStates.push(copy[0], copy[2]);
    const last = copies.length - 3;
    const length = copies[last + 2];
    if (copies[last] + length === copy[0] && copies[last + 1] + length === copy[1]) copies[last + 2] += copy[2];
    else copies.push(...copy);
  }
  const sites = new Map(next.sites.map((site, at) => [siteKey(site), at] as const).reverse());
  const initialised = new Set(next.initialData.map(({ address }) => address));
  return {
    copies: Int32Array.from(copies),
    keptStates: Int32Array.from(keptStates),
    newEdges: Int32Array.from(newEdges),
    labelledDevices: Int32Array.from(
      old.labels.filter(({ device, address }) => device && initialised.has(address)),
      ({ address }) => address,
    ),
    sites: Int32Array.from(old.sites, (site) => sites.get(siteKey(site)) ?? NONE),
  };
}
