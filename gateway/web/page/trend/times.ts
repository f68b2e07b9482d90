import type { Recording } from './recording';

const two = (part: number): string => String(part).padStart(2, '0');

export function durationText(ms: number): string {
  const size = Math.abs(ms);
  if (size < 1000) return `${Math.round(ms)} ms`;
  return size < 60_000 || ms % 60_000 !== 0 ? `${Math.round(ms) / 1000} s` : `${ms / 60_000} min`;
}

/** In the browser's time zone. */
export function clockText(time: number, withMs: boolean): string {
  const date = new Date(time);
  const seconds = [date.getHours(), date.getMinutes(), date.getSeconds()].map(two).join(':');
  return withMs ? `${seconds}.${String(date.getMilliseconds()).padStart(3, '0')}` : seconds;
}

/** From the trigger where there is one. */
export function timeText({ trigger }: Pick<Recording, 'trigger'>, time: number, withMs = true): string {
  return trigger === undefined
    ? clockText(time, withMs)
    : `${time > trigger ? '+' : ''}${durationText(time - trigger)}`;
}
