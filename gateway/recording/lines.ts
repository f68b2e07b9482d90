// The lines of a recording, in both directions. docs/recording.md describes them.
import { Kind } from '../../runtime/pulse/channel-table';
import {
  EVENT_FIELDS,
  hasBytes,
  type EventName,
  type FieldKind,
  type RecordedEvent,
} from '../../runtime/recording/events';
import { watchedMemory } from '../../runtime/recording/watched';
import { CLEARS } from '../../runtime/scan/clear';
import { MODE_REQUESTS } from '../../runtime/scan/mailbox';
import { STAMP_MASK } from '../../runtime/scan/ports';
import { MODES, STOP_CAUSES } from '../../runtime/scan/status';
import type { ProjectSettings } from '../project/project-settings';
import { checksum } from './checksum';
import type { AddressNames } from './names';

export const KIND_NAMES = Object.keys(Kind).map((name) => name.toUpperCase());

const CHOICES: Partial<Record<FieldKind, readonly string[]>> = {
  request: MODE_REQUESTS,
  clear: CLEARS,
  kind: KIND_NAMES,
  mode: MODES,
  cause: STOP_CAUSES,
};

/** A line that is not what the format allows. The message does not name the place. */
export class BadLine extends Error {}

/** Equal for two projects when an address means the same in both, and the same memory reaches the field. */
export function wiringOf({ layout, plan }: ProjectSettings): string {
  const heads = layout.modules.map(({ head }) => head);
  return checksum('', [JSON.stringify([layout.devices, layout.programData, heads, watchedMemory(layout, plan)])]);
}

export function formatEvent({ name, values }: RecordedEvent, names: AddressNames): string {
  const kinds: readonly FieldKind[] = EVENT_FIELDS[name];
  const fields = kinds.map((kind, at) =>
    kind === 'address' ? names.nameOf(values[at]) : (CHOICES[kind]?.[values[at]] ?? values[at]),
  );
  const bytes = hasBytes(name) ? [Buffer.from(values.slice(kinds.length)).toString('hex')] : [];
  return [name, ...fields, ...bytes].join(' ');
}

/** One `scan` line stands for as many scans as it has times. */
export function parseEvents(name: string, fields: readonly string[], names: AddressNames): RecordedEvent[] {
  if (!Object.hasOwn(EVENT_FIELDS, name))
    throw new BadLine(`no line of a recording begins with "${name.slice(0, 40)}"`);
  if (name === 'scan') return fields.map((text) => ({ name, values: [parseField('time', text, names)] }));
  const kinds: readonly FieldKind[] = EVENT_FIELDS[name as EventName];
  const count = kinds.length + Number(hasBytes(name));
  if (fields.length !== count) throw new BadLine(`"${name}" takes ${count} fields, not ${fields.length}`);
  const values = kinds.map((kind, at) => parseField(kind, fields[at], names));
  if (!hasBytes(name)) return [{ name: name as EventName, values }];
  const bytes = Buffer.from(fields[kinds.length], 'hex');
  if (bytes.length !== values.at(-1)) throw new BadLine(`the write has ${bytes.length} of its ${values.at(-1)} bytes`);
  return [{ name: name as EventName, values: [...values, ...bytes] }];
}

export function parseField(kind: FieldKind, text: string, names: AddressNames): number {
  const number = /^-?\d{1,16}$/.test(text) ? Number(text) : NaN;
  const value = kind === 'address' ? names.addressOf(text) : (CHOICES[kind]?.indexOf(text) ?? number);
  if (kind === 'number' ? !Number.isNaN(value) : value >= 0 && value <= STAMP_MASK) return value;
  throw new BadLine(`"${text.slice(0, 40)}" is no ${kind}`);
}
