// The trend's state. It outlives the page, so that a trigger stays armed while the user looks elsewhere.
import { LONGEST_NAME, MOST_PLOTTED, type TrendUpdate } from '../../trend/types';
import { toast } from '../components';
import { subscriptions } from '../live/connection';
import { sentence } from '../live/request';
import { Store } from '../store';
import { Kept } from '../watch/kept';
import { History } from './history';
import type { Recording, Span } from './recording';
import { Trigger, type TriggerSettings } from './trigger';

export const SPANS_MS = [1000, 10_000, 30_000, 120_000, 600_000, 3_600_000];
const RETRY_MS = 5000;

interface Settings {
  readonly names: readonly string[];
  readonly spanMs: number;
  /** All numbers share one plot. */
  readonly oneScale: boolean;
}

/** What is on show in place of the live values. */
export interface Still {
  readonly title: string;
  readonly recording: Recording;
  readonly view: Span;
}

const isName = (name: unknown): boolean => typeof name === 'string' && name !== '' && name.length <= LONGEST_NAME;

export const settings = new Kept<Settings>('rungate.trend', ({ names, spanMs, oneScale }) => ({
  names: Array.isArray(names) ? [...new Set(names.filter(isName))].slice(0, MOST_PLOTTED) : [],
  spanMs: SPANS_MS.find((each) => each === spanMs) ?? 30_000,
  oneScale: oneScale === true,
}));

export const still = new Store<Still | undefined>(undefined);
/** Set anew by each update. */
export const progress = new Store<{ now: number; error?: string; trigger?: Trigger }>({ now: Date.now() });

const history = new History();
let isOnShow = false;
let subscribed: { names: readonly string[]; end: () => void } | undefined;
let retry: number | undefined;

export function liveRecording(): Recording {
  const { series, rows } = history;
  const { now } = progress.value;
  return { series, rows, from: Math.min(rows[0]?.time ?? now, now - settings.value.spanMs), to: now };
}

export function show(title: string, recording: Recording, view: Span = recording): void {
  still.set({ title, recording, view: { from: view.from, to: view.to } });
}

function receive({ series, stretches, now }: TrendUpdate): void {
  const { trigger } = progress.value;
  clearTimeout(retry);
  if (series) history.describe(series);
  for (const stretch of stretches) history.add(stretch, (row, before) => trigger?.see(row, before));
  trigger?.passTime(now);
  progress.set({ now, trigger });
  follow();
}

function fail(message: string): void {
  progress.set({ ...progress.value, error: sentence(message) });
  clearTimeout(retry);
  retry = window.setTimeout(() => (unsubscribe(), follow()), RETRY_MS);
}

function unsubscribe(): void {
  subscribed?.end();
  subscribed = undefined;
}

function follow(): void {
  const { names } = settings.value;
  const isWanted = names.length > 0 && (isOnShow || (progress.value.trigger?.state ?? 'done') !== 'done');
  if (isWanted && subscribed?.names === names) return;
  unsubscribe();
  if (isWanted) subscribed = { names, end: subscriptions.add('trend', { names }, { update: receive, fail }) };
}

export function setOnShow(isShown: boolean): void {
  isOnShow = isShown;
  follow();
}

export function addName(written: string): void {
  const { names } = settings.value;
  const name = written.trim();
  still.set(undefined);
  if (names.includes(name)) return;
  if (!isName(name)) toast(`A name has 1 to ${LONGEST_NAME} characters.`, 'warn');
  else if (names.length >= MOST_PLOTTED) toast(`A trend has at most ${MOST_PLOTTED} values. Remove one first.`, 'warn');
  else settings.change({ names: [...names, name] });
  follow();
}

export function removeName(name: string): void {
  if (progress.value.trigger?.settings.name === name) disarm();
  settings.change({ names: settings.value.names.filter((each) => each !== name) });
  history.describe(history.series.filter((each) => each.name !== name));
  follow();
}

export function arm(chosen: TriggerSettings): void {
  const caught = (capture: Recording): void => {
    show('Triggered', capture);
    if (!isOnShow && trigger.captures === 1) toast(`The trend's trigger on ${chosen.name} has fired.`);
  };
  const trigger = new Trigger(chosen, history, caught);
  still.set(undefined);
  progress.set({ ...progress.value, trigger });
}

export function disarm(): void {
  progress.set({ ...progress.value, trigger: undefined });
}
