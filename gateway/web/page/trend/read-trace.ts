import type { Trace } from '../../trend/types';
import type { Recording } from './recording';

const MOST_DEVICES = 64;

function faultOf({ format, timesMs, devices }: Trace): string | undefined {
  if (format !== 1) return 'its format is not 1';
  const isInOrder = (time: number, at: number): boolean => Number.isInteger(time) && !(time < timesMs[at - 1]);
  if (!Array.isArray(timesMs) || timesMs.length === 0 || !timesMs.every(isInOrder))
    return 'timesMs is not a list of times in order';
  if (!Array.isArray(devices) || devices.length > MOST_DEVICES) return `devices is not a list of up to ${MOST_DEVICES}`;
  const bad = devices.findIndex((device) => {
    const { name, type, values } = Object(device);
    if (typeof name !== 'string' || typeof type !== 'string' || !Array.isArray(values)) return true;
    return values.length !== timesMs.length || !values.every((value) => value === null || Number.isFinite(value));
  });
  return bad < 0 ? undefined : `device ${bad + 1} lacks a name, a type or a number for each time`;
}

/** The gateway gives the file as it lies in the state folder, so it may hold anything. */
export function readTrace(name: string, content: unknown): Recording {
  const trace: Trace = Object(content);
  const fault = faultOf(trace);
  if (fault) throw new Error(`The file ${name} is not a trace: ${fault}.`);
  const { timesMs, devices } = trace;
  return {
    series: devices.map(({ name, type }) => ({ name, type })),
    rows: timesMs.map((time, at) => ({ time, values: devices.map(({ values }) => values[at]) })),
    from: timesMs[0],
    to: Math.max(timesMs[timesMs.length - 1], timesMs[0] + 1),
    trigger: 0,
    isTrace: true,
  };
}
