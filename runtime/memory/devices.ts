export interface DeviceKind {
  /** A bit takes one byte of memory, 0 or 1, and a word two. */
  readonly unit: 'bit' | 'word';
  readonly radix: 10 | 16;
  /** The entry of `DevicePoints` that sizes it. */
  readonly sizedBy: SizedDevice;
}

export const DEFAULT_POINTS = {
  X: 8192,
  Y: 8192,
  B: 8192,
  W: 8192,
  SB: 2048,
  SW: 2048,
  M: 8192,
  L: 8192,
  S: 8192,
  D: 12288,
  F: 2048,
  V: 2048,
  T: 2048,
  ST: 256,
  C: 1024,
  ZR: 65536,
  Z: 20,
  SM: 2048,
  SD: 2048,
};

export type SizedDevice = keyof typeof DEFAULT_POINTS;
export type DevicePoints = Readonly<Record<SizedDevice, number>>;

/** Devices whose number of points no project can change. */
export const FIXED_DEVICES: readonly SizedDevice[] = ['X', 'Y', 'Z', 'SM', 'SD'];

/** R is a window of this many points on ZR, moved by RSET. */
export const FILE_BLOCK_POINTS = 32768;
export const POINTER_COUNT = 4096;
export const FIRST_COMMON_POINTER = 2048;
export const INTERRUPT_COUNT = 256;
export const NESTING_COUNT = 15;

const bit = (sizedBy: SizedDevice, radix: 10 | 16 = 10): DeviceKind => ({ unit: 'bit', radix, sizedBy });
const word = (sizedBy: SizedDevice, radix: 10 | 16 = 10): DeviceKind => ({ unit: 'word', radix, sizedBy });

/** Every device with memory of its own, in address order. Those of a fixed size come first, so their addresses are constants. */
export const DEVICES = {
  SM: bit('SM'),
  SD: word('SD'),
  Z: word('Z'),
  X: bit('X', 16),
  Y: bit('Y', 16),
  M: bit('M'),
  L: bit('L'),
  S: bit('S'),
  F: bit('F'),
  V: bit('V'),
  B: bit('B', 16),
  SB: bit('SB', 16),
  TS: bit('T'),
  TC: bit('T'),
  TN: word('T'),
  STS: bit('ST'),
  STC: bit('ST'),
  STN: word('ST'),
  CS: bit('C'),
  CC: bit('C'),
  CN: word('C'),
  D: word('D'),
  W: word('W', 16),
  SW: word('SW', 16),
  ZR: word('ZR'),
} as const;

export type DeviceName = keyof typeof DEVICES;

/** `T0` is the contact where a bit is wanted and the current value where a word is. */
export const ACCUMULATORS = {
  T: { contact: 'TS', coil: 'TC', value: 'TN' },
  ST: { contact: 'STS', coil: 'STC', value: 'STN' },
  C: { contact: 'CS', coil: 'CC', value: 'CN' },
} as const;

export type AccumulatorName = keyof typeof ACCUMULATORS;

export function formatDevice(device: DeviceName, number: number): string {
  return device + number.toString(DEVICES[device].radix).toUpperCase();
}

/** `U2\G11`. `unit` is the head address divided by 16. */
export function formatBufferWord(unit: number, word: number): string {
  return `U${unit.toString(16).toUpperCase()}\\G${word}`;
}
