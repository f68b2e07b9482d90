// Plans how the bits at up to sixteen addresses get into the lanes of a vector, and back.

export const LANES = 16;

/** Fewer lanes than this are fetched more cheaply one by one. */
const LEAST_PICKED = 3;

export type Fetch =
  /** One byte into every lane, or sixteen as they lie. These can only come first. */
  | { readonly kind: 'repeat' | 'whole'; readonly address: number }
  /** Some of the sixteen bytes there: for each lane, which one, if any. */
  | { readonly kind: 'pick'; readonly address: number; readonly bytes: readonly (number | undefined)[] }
  | { readonly kind: 'lane'; readonly address: number; readonly lane: number };

/** Stores exactly the `bytes` lanes from `lane` on, which is a multiple of it. */
export interface Store {
  readonly address: number;
  readonly lane: number;
  readonly bytes: number;
}

/** About the machine instructions of each. V8 works out a lane's address in one of its own. */
const FETCH_COSTS = { repeat: 2, whole: 1, pick: 4, lane: 2 };

export const costOfFetches = (fetches: readonly Fetch[]): number =>
  fetches.reduce((cost, { kind }) => cost + FETCH_COSTS[kind], 0);

export const costOfStores = (stores: readonly Store[]): number =>
  stores.reduce((cost, { bytes }) => cost + (bytes < LANES ? 3 : 1), 0);

function liesInOrder(addresses: readonly number[], lane: number, count: number): boolean {
  for (let at = 1; at < count; at++) if (addresses[lane + at] !== addresses[lane] + at) return false;
  return true;
}

/** `canLoad` tells whether the sixteen bytes at an address may be read at once. Unused lanes get any value. */
export function planFetches(addresses: readonly number[], canLoad: (address: number) => boolean): Fetch[] {
  const [first] = addresses;
  if (addresses.every((address) => address === first)) return [{ kind: 'repeat', address: first }];
  if (liesInOrder(addresses, 0, addresses.length) && canLoad(first)) return [{ kind: 'whole', address: first }];
  const rising = [...addresses.keys()].sort((one, other) => addresses[one] - addresses[other]);
  const picks: Fetch[] = [];
  const singles: Fetch[] = [];
  for (let at = 0; at < rising.length;) {
    const address = addresses[rising[at]];
    let near = 1;
    while (at + near < rising.length && addresses[rising[at + near]] < address + LANES) near++;
    if (near < LEAST_PICKED || !canLoad(address)) singles.push({ kind: 'lane', address, lane: rising[at++] });
    else {
      const bytes = Array<number | undefined>(LANES).fill(undefined);
      for (; near > 0; near--, at++) bytes[rising[at]] = addresses[rising[at]] - address;
      picks.push({ kind: 'pick', address, bytes });
    }
  }
  return picks.length > 0
    ? [...picks, ...singles]
    : [{ kind: 'repeat', address: singles[0].address }, ...singles.slice(1)];
}

export function planStores(addresses: readonly number[]): Store[] {
  const stores: Store[] = [];
  for (let lane = 0; lane < addresses.length;) {
    let bytes = LANES;
    while (lane % bytes !== 0 || !liesInOrder(addresses, lane, bytes)) bytes /= 2;
    stores.push({ address: addresses[lane], lane, bytes });
    lane += bytes;
  }
  return stores;
}
