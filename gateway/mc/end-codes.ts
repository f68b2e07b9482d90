/** How a 3E or 4E request ended. */
export const EndCode = {
  ok: 0,
  notPermitted: 0x0055,
  wrongMode: 0x4010,
  needsStop: 0x4013,
  moduleLost: 0x4042,
  noModule: 0x4043,
  unreachable: 0x4a02,
  loop: 0x4a05,
  notAscii: 0xc050,
  wordCount: 0xc051,
  bitCount: 0xc052,
  randomBitCount: 0xc053,
  randomWordCount: 0xc054,
  pastLastAddress: 0xc056,
  unknownCommand: 0xc059,
  noDevice: 0xc05b,
  badRequest: 0xc05c,
  noMonitor: 0xc05d,
  noAnswer: 0xc05e,
  noStation: 0xc05f,
  badBit: 0xc060,
  lengthMismatch: 0xc061,
  wrongPassword: 0xc200,
  locked: 0xc201,
} as const;

const MEANINGS = new Map<number, string>([
  [EndCode.notPermitted, 'the change is not permitted'],
  [EndCode.wrongMode, 'the CPU cannot do that in its present state'],
  [EndCode.needsStop, 'the CPU must be in STOP'],
  [EndCode.moduleLost, 'the module does not answer'],
  [EndCode.noModule, 'no module with buffer memory is at that address'],
  [EndCode.unreachable, 'a station on the route cannot be reached'],
  [EndCode.loop, 'the route is a loop, or has too many relay stations'],
  [EndCode.notAscii, 'a field of an ASCII frame is not a number'],
  [EndCode.wordCount, 'too many words, or none'],
  [EndCode.bitCount, 'too many bits, or none'],
  [EndCode.randomBitCount, 'too many random bits, or none'],
  [EndCode.randomWordCount, 'too many random words, or none'],
  [EndCode.pastLastAddress, 'the request runs past the last address'],
  [EndCode.unknownCommand, 'unknown command or subcommand'],
  [EndCode.noDevice, 'the device cannot be accessed'],
  [EndCode.badRequest, 'the request is not valid'],
  [EndCode.noMonitor, 'no monitor is registered'],
  [EndCode.noAnswer, 'the CPU does not answer'],
  [EndCode.noStation, 'no station is on that route'],
  [EndCode.badBit, 'a bit is neither 0 nor 1'],
  [EndCode.lengthMismatch, 'the length does not match the data'],
  [EndCode.wrongPassword, 'wrong remote password'],
  [EndCode.locked, 'the port is locked by a remote password'],
]);

/** A request that ends with a code other than 0. */
export class McError extends Error {
  constructor(readonly endCode: number) {
    const code = `end code ${endCode.toString(16).toUpperCase().padStart(4, '0')}`;
    super(MEANINGS.has(endCode) ? `${MEANINGS.get(endCode)} (${code})` : code);
  }
}
