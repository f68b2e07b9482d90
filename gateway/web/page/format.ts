import type { Reading } from '../api/types';

export const formatCount = (count: number): string => count.toLocaleString('en-US');

export function formatMicroseconds(us: number): string {
  if (us >= 1000) return `${Number((us / 1000).toFixed(us < 10_000 ? 2 : 1))}\u00a0ms`;
  return `${us < 10 ? Number(us.toFixed(1)) : Math.round(us)}\u00a0µs`;
}

/** In the browser's time zone, with the date unless it is today. */
export function formatTime(time: string | number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return date.toLocaleString(undefined, { dateStyle: isToday ? undefined : 'medium', timeStyle: 'medium' });
}

export const plural = (count: number, noun: string): string => `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

export const formatNumber = (value: number): string =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));

export function formatReading(reading: Reading | undefined): string {
  const value = reading?.value ?? '?';
  if (typeof value === 'number') return formatNumber(value);
  return typeof value === 'string' ? value : '…';
}
