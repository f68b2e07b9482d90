import type { SerialSettings } from '../serial/settings';

interface CommonBusSettings {
  readonly name: string;
  /** How long a module may take to answer. On RTU the time that both frames spend on the wire is added. */
  readonly timeoutUs: number;
  /** How many more times an unanswered module is asked before it counts as lost. */
  readonly retries: number;
}

export interface RtuBusSettings extends CommonBusSettings, SerialSettings {
  readonly type: 'modbus-rtu';
}

export interface TcpBusSettings extends CommonBusSettings {
  readonly type: 'modbus-tcp';
  readonly host: string;
  readonly port: number;
}

/** An entry of `buses:`, with its defaults filled in. */
export type BusSettings = RtuBusSettings | TcpBusSettings;

export const BUS_DEFAULTS = { timeoutUs: 100_000, retries: 2 } as const;
export const RTU_DEFAULTS = { baud: 19_200, parity: 'even', stopBits: 1 } as const;
export const TCP_DEFAULTS = { port: 502 } as const;

export const TABLES = ['coil', 'discrete', 'input', 'holding'] as const;
export type Table = (typeof TABLES)[number];

export const isBitTable = (table: Table): boolean => table === 'coil' || table === 'discrete';

export const ORDERS = ['high-first', 'low-first'] as const;
export type Order = (typeof ORDERS)[number];

/** `auto` uses function codes 5 and 6 for one point, and 15 and 16 for more. The others use only one pair. */
export const WRITE_CODES = ['auto', 'single', 'multiple'] as const;
export type WriteCodes = (typeof WRITE_CODES)[number];

/** A fixed value that sets a module up, such as a channel's range or its watchdog's time. */
export interface SetupWrite {
  readonly table: 'coil' | 'holding';
  readonly address: number;
  readonly value: number;
}

/** One line of a module's `map:`: `{g: 1, count: 2, holding: 100}` has area `g`, offset 1 and address 100. */
export interface MapEntry {
  readonly area: 'x' | 'y' | 'g';
  readonly offset: number;
  readonly count: number;
  readonly table: Table;
  readonly address: number;
  /** Always `read` for x and `write` for y. */
  readonly access: 'read' | 'write' | 'read-write';
  /** What each point or 32-bit value is given while the CPU does not drive it. Absent: 0, but a read-write word is left as it is. */
  readonly safe?: number;
  /** Set when the words pair up into 32-bit values: the module's order. Buffer memory has the low word first. */
  readonly wordOrder?: Order;
  /** Of the bytes in each register. Absent: `high-first`, as the protocol has it. */
  readonly byteOrder?: Order;
}

/** The Modbus side of an entry of `modules:`. */
export interface ModbusModuleSettings {
  readonly name: string;
  readonly bus: string;
  readonly unit: number;
  /** From the start of one poll of its inputs to the start of the next; 0 polls as fast as the bus allows. */
  readonly pollUs: number;
  /** How often outputs are written again although they have not changed. */
  readonly refreshUs: number;
  readonly map: readonly MapEntry[];
  /** Absent: `auto`. */
  readonly writeCodes?: WriteCodes;
  /** With `command`, a module that was online and is lost stays lost, with safe outputs, until it is told to rejoin. */
  readonly rejoin?: 'auto' | 'command';
  /** Written in this order at the start, and again whenever the module or its link comes back. */
  readonly setup?: readonly SetupWrite[];
}

export const MODULE_DEFAULTS = { unit: 1, pollUs: 10_000, refreshUs: 1_000_000 } as const;

/** RTU's unit 0 is a broadcast, which nothing answers. */
export const UNIT_RANGE = {
  'modbus-rtu': { min: 1, max: 247 },
  'modbus-tcp': { min: 0, max: 255 },
} as const;

const TABLES_OF_AREA: Readonly<Record<MapEntry['area'], readonly Table[]>> = {
  x: ['discrete', 'coil'],
  y: ['coil'],
  g: ['input', 'holding'],
};

/** Why the entry at `index` cannot work, alone or beside the entries before it; undefined when it can. */
export function mapEntryProblem(map: readonly MapEntry[], index: number): string | undefined {
  const entry = map[index];
  const { area, table, access, address, count, safe } = entry;
  if (!TABLES_OF_AREA[area].includes(table))
    return `${area} maps to ${TABLES_OF_AREA[area].join(' or ')}, not ${table}`;
  if (address + count > 0x10000) return `${table} ${address} with count ${count} runs past address 65535`;
  if (area === 'x' && access !== 'read') return 'x is an input, so it can only be read';
  if (area === 'y' && access !== 'write') return 'y is an output, so it can only be written';
  if (table === 'input' && access !== 'read') return 'an input register can only be read';
  if (safe !== undefined && access === 'read') return 'only what is written has a safe value';
  if (safe !== undefined && area === 'y' && safe !== 0 && safe !== 1) return 'the safe value of y is 0 or 1';
  if (safe !== undefined && !entry.wordOrder && (safe < -0x8000 || safe > 0xffff))
    return 'the safe value does not fit in a word';
  if (area !== 'g' && (entry.wordOrder ?? entry.byteOrder)) return 'only registers have a word or byte order';
  if (entry.wordOrder && count % 2 !== 0) return 'a 32-bit value takes two words, so count must be even';

  for (const other of map.slice(0, index)) {
    const overlaps = (key: 'offset' | 'address'): boolean =>
      entry[key] < other[key] + other.count && other[key] < entry[key] + count;
    if (other.area === area && overlaps('offset')) {
      return `${area} ${Math.max(entry.offset, other.offset)} is mapped twice`;
    }
    if (other.table === table && access !== 'read' && other.access !== 'read' && overlaps('address')) {
      return `${table} ${Math.max(address, other.address)} is written from two places`;
    }
  }
  return undefined;
}
