import type { z } from 'zod';
import {
  DEFAULT_RANGES,
  describeRanges,
  INFORMATION,
  merged,
  MOST_CPUS,
  rangeHolding,
  READABLE,
  SHARED_WORDS,
  WRITABLE,
  type WordRange,
} from '../../../runtime/cpus/memory-map';
import type { CpuSlot, CpusPlan, PeerPlan } from '../../../runtime/cpus/plan';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { formatDuration } from '../../../runtime/duration';
import type { DevicePoints } from '../../../runtime/memory/devices';
import type { AutoRefreshRun } from '../../../runtime/scan/io-plan';
import type { Claims } from '../claims';
import { duration, flag, integer, keys, list, scalar, table, word } from '../yaml/fields';
import { entriesOf, itemsOf, part, type Placed } from '../yaml/place';
import { autoRefreshSchema, readAutoRefresh } from './auto-refresh';
import { mcAddress, PASSWORD_KEYS, readPeerAddress, type PeerAddress, SILENT_TIMEOUTS } from './peer-address';

export interface OtherCpuSettings extends PeerAddress {
  readonly number: number;
  /** From the start of one exchange of shared memory to the start of the next. */
  readonly everyUs: number;
  /** A peer that has not answered for this long is lost. */
  readonly timeoutUs: number;
  /** Its port takes a single connection. */
  readonly hasOneConnection: boolean;
  /** False when the ranges that are refreshed follow the programs. */
  readonly hasRanges: boolean;
}

export interface CpusSettings {
  readonly self: number;
  /** In rising order, as are `plan.cpus.peers` and `SharedState.peers`. */
  readonly peers: readonly OtherCpuSettings[];
}

const DEFAULTS = { everyUs: 2000, timeoutUs: 500_000, startWaitUs: 30_000_000 };

const wordRange = scalar(`a range within ${describeRanges(READABLE)}, such as G2048-G2559`, (written) => {
  const [, from, to = from] = /^G?(\d+)(?:\s*(?:[-–~]|\.\.)\s*G?(\d+))?$/i.exec(written) ?? [];
  const range = { first: Number(from), count: Number(to) - Number(from) + 1 };
  return range.count > 0 && rangeHolding(READABLE, range.first, range.count) ? range : undefined;
});

/** Set for all peers, or for one. */
const exchangeKeys = {
  every: duration({ minUs: 1000, maxUs: 10_000_000, stepUs: 1000 }).optional(),
  timeout: duration({ minUs: 10_000, maxUs: 60_000_000, stepUs: 1000 }).optional(),
  on_loss: word(['clear', 'hold', 'stop']).optional(),
  on_stop: word(['hold', 'clear']).optional(),
};

const peerSchema = keys(
  {
    url: mcAddress,
    ...exchangeKeys,
    ...PASSWORD_KEYS,
    one_connection: flag.optional(),
    ranges: list(wordRange).optional(),
    auto_refresh: autoRefreshSchema.optional(),
  },
  'url',
);

export const cpusSchema = keys({
  self: integer(1, MOST_CPUS),
  peers: table('2: mc://192.168.3.40:5007', peerSchema).optional(),
  ...exchangeKeys,
  start_wait: duration({ minUs: 0, maxUs: 600_000_000, stepUs: 1000 }).optional(),
  auto_refresh: autoRefreshSchema.optional(),
});

type Section = z.output<typeof cpusSchema>;

interface Context {
  readonly dir: string;
  readonly points: DevicePoints;
  readonly claims: Claims;
  readonly diagnostics: Diagnostics;
}

export interface Cpus {
  readonly settings: CpusSettings;
  readonly plan: CpusPlan;
  readonly slots: readonly CpuSlot[];
}

export function readCpus(section: Placed<Section> | undefined, context: Context): Cpus | undefined {
  if (!section) return undefined;
  const { self, start_wait: startWaitUs = DEFAULTS.startWaitUs } = section.value;
  const autoRefresh = readRefresh(part(section, 'auto_refresh'), self, 'from', context);
  const peers = entriesOf(part(section, 'peers'))
    .flatMap((entry) => {
      const number = /^\d$/.test(entry.key) ? Number(entry.key) : 0;
      if (number >= 1 && number <= MOST_CPUS && number !== self) return readPeer(entry, number, section.value, context);
      const message = number === self ? `CPU ${self} is this one.` : `a CPU's number is 1 to ${MOST_CPUS}.`;
      entry.place.report(context.diagnostics, 'invalid-value', message, entry.place.keySpan);
      return [];
    })
    .sort((a, b) => a.plan.number - b.plan.number);
  const own = { number: self, isOwn: true, ranges: READABLE, sent: merged(autoRefresh.map(wordsOf)) };
  return {
    settings: { self, peers: peers.map(({ settings }) => settings) },
    plan: { self, peers: peers.map(({ plan }) => plan), autoRefresh, startWaitUs },
    slots: [own, ...peers.map(({ slot }) => slot)],
  };
}

function readPeer(
  entry: Placed<z.output<typeof peerSchema>>,
  number: number,
  common: Section,
  context: Context,
): { settings: OtherCpuSettings; plan: PeerPlan; slot: CpuSlot } {
  const { value, place } = entry;
  const { claims, diagnostics } = context;
  const everyUs = value.every ?? common.every ?? DEFAULTS.everyUs;
  const timeoutUs = value.timeout ?? common.timeout ?? Math.max(DEFAULTS.timeoutUs, 2 * everyUs);
  if (timeoutUs <= everyUs) {
    const message = `the timeout (${formatDuration(timeoutUs)}) must be longer than every (${formatDuration(everyUs)}).`;
    place.at('timeout').report(diagnostics, 'conflict', message);
  }
  claims.claim(`the module name cpu${number}`, place);
  claims.claim(`the address ${value.url.host}:${value.url.port}`, place);
  const autoRefresh = readRefresh(part(entry, 'auto_refresh'), number, 'to', context);
  const listed = value.ranges?.filter((range) => range !== undefined);
  const wanted = [...(listed ?? DEFAULT_RANGES), ...autoRefresh.map(wordsOf)];
  return {
    settings: {
      number,
      ...readPeerAddress(entry, context),
      everyUs,
      timeoutUs,
      hasOneConnection: value.one_connection ?? false,
      hasRanges: listed !== undefined,
    },
    plan: {
      number,
      onLoss: value.on_loss ?? common.on_loss ?? 'clear',
      onStop: value.on_stop ?? common.on_stop ?? 'hold',
      silenceUs: SILENT_TIMEOUTS * timeoutUs,
      autoRefresh,
    },
    slot: { number, isOwn: false, ranges: wanted.length > 0 ? merged([INFORMATION, ...wanted]) : [], sent: [] },
  };
}

const wordsOf = ({ offset, count }: AutoRefreshRun): WordRange => ({ first: offset, count });

/** The own memory is filled `from` devices, and a peer's is copied `to` them. */
function readRefresh(
  section: Placed<z.output<typeof autoRefreshSchema>> | undefined,
  number: number,
  direction: AutoRefreshRun['direction'],
  { points, claims, diagnostics }: Context,
): AutoRefreshRun[] {
  const [wrong, areas] = direction === 'to' ? (['from', READABLE] as const) : (['to', WRITABLE] as const);
  const mistakes = itemsOf(section).filter(({ value, place }) => {
    if (value[wrong]) {
      const why = direction === 'to' ? `only CPU ${number} writes its shared memory` : 'these words are sent';
      place.at(wrong).report(diagnostics, 'invalid-value', `${why}. Write ${direction} here.`);
    } else if (!rangeHolding(areas, value.g, value.count)) {
      const message = `g ${value.g} with count ${value.count} is not within ${describeRanges(areas)}.`;
      place.report(diagnostics, 'device-range', message);
    } else return false;
    return true;
  });
  if (mistakes.length > 0) return [];
  return readAutoRefresh(section, { name: `CPU ${number}`, bufferWords: SHARED_WORDS }, points, claims, diagnostics);
}
