// What a recording is made of. In the ring an event is its number in this table, then one word for each field.

export const EVENT_FIELDS = {
  // Each of these begins a step.
  scan: ['time'],
  interrupt: ['time', 'number', 'number'],
  mode: ['request'],
  clear: ['clear'],
  force: ['address', 'number'],
  /** Address, shape, detail and length; then that many bytes, one to a word. */
  write: ['address', 'number', 'number', 'number'],
  // These belong to the step before them.
  /** A write that a refresh made, for a train of the rig. */
  put: ['address', 'number', 'number', 'number'],
  in: ['address', 'number'],
  out: ['address', 'number'],
  count: ['number', 'number'],
  'late-count': ['number', 'number'],
  start: ['number', 'kind', 'number', 'number', 'number'],
  stop: ['number'],
  busy: ['number'],
  'break-in': ['time', 'number', 'number'],
  refresh: ['number'],
  'low-speed': [],
  halt: ['number'],
  cpu: ['mode', 'cause'],
} as const;

export type EventName = keyof typeof EVENT_FIELDS;
export type FieldKind = (typeof EVENT_FIELDS)[EventName][number];

export const EVENT_NAMES = Object.keys(EVENT_FIELDS) as EventName[];
export const Op = Object.fromEntries(EVENT_NAMES.map((name, op) => [name, op])) as Readonly<Record<EventName, number>>;

/** A time is a stamp in the ring, and everywhere else the microseconds since the last event that had one. */
export interface RecordedEvent {
  readonly name: EventName;
  readonly values: readonly number[];
}

export function hasBytes(name: string): boolean {
  return name === 'write' || name === 'put';
}

export function beginsStep(name: EventName): boolean {
  return Op[name] <= Op.write;
}
