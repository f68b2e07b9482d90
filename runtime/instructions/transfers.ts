// Chapter 10: writing and reading the devices of another CPU.
import type { InlineOperand, InlineSite } from '../compiler/inline';
import type { Code } from '../compiler/wasm/code';
import { i32 } from '../compiler/wasm/operations';
import { isCpuUnit, unitOfCpu } from '../cpus/memory-map';
import type { Layout } from '../memory/layout';
import { isWholeWords, NO_DEVICE, RemoteDevice, remoteDeviceOf } from '../transfers/remote-device';
import { MOST_WORDS } from '../transfers/ring';
import type { Cpu } from './cpu';
import { instruction, modifies, reads, writes, type Declaration, type KnownOperand } from './declaration';
import { ErrorCode, OK } from './error-codes';
import type { Operand } from './operand';

const { outOfRange, transferCpu, transferImpossible, transferDevice, transferString, transferCount } = ErrorCode;
const COUNT_WORD = 1;
/** In the state word, in place of a device. */
const BY_STRING = -2;

const common = {
  pulse: true,
  errors: [outOfRange, transferCpu, transferImpossible, transferDevice, transferString, transferCount],
  stateWords: 1,
} as const;
const control = modifies('int', { length: 2 });
const remote = reads('string', { or: ['any'], block: true, remote: true });
const ownData = { block: true, digits: true } as const;
const completion = writes('bit', { length: 2 });

/** Only the compiler can tell R0 from ZR0, or a device from a string, so it leaves that in the state word. */
function emitWith({ type, device, isRemote }: InlineOperand, site: InlineSite): Code {
  const spelling = device && isRemote ? remoteDeviceOf(device) : type === 'string' ? BY_STRING : NO_DEVICE;
  return [site.state(0).set(i32.const(spelling)), site.callHost()];
}

function predict(n: KnownOperand, { text }: KnownOperand): number {
  if (n.constant !== undefined && !isCpuUnit(n.constant)) return transferCpu;
  if (text === undefined) return OK;
  const bytes = new TextEncoder().encode(text);
  return new RemoteDevice().parse(bytes, 0, bytes.length);
}

/** Not buffer memory, nor a subroutine's argument. */
function isDeviceOrLabel({ address }: Operand, { devices, programData }: Layout): boolean {
  return address >= programData.address || (address >= devices.SM.address && address < devices.ZR.end);
}

/** Whether END processing can store `count` elements there. */
function canComplete(operand: Operand, count: number, { memory, surroundings, transfers }: Cpu): boolean {
  if (!isDeviceOrLabel(operand, memory.layout) || surroundings.isLocal(operand)) return false;
  return !transfers.delivery.touchesRealInput(operand, count);
}

function transfer(
  isWrite: boolean,
  n: Operand,
  s1: Operand,
  own: Operand,
  other: Operand,
  spelling: number,
  d2: Operand,
  cpu: Cpu,
): number {
  const { transfers, memory } = cpu;
  const { request } = transfers;
  const lane = transfers.laneTo(n.int() - unitOfCpu(0));
  if (!lane) return transferCpu;
  if (lane.isUnsupported) return transferImpossible;
  if (!isWholeWords(own) || !canComplete(s1, 2, cpu) || !canComplete(d2, 2, cpu)) return transferDevice;
  const words = s1.uint(COUNT_WORD);
  if (words > MOST_WORDS) return transferCount;
  if (!own.holds(words)) return outOfRange;
  if (!isWrite && !canComplete(own, words, cpu)) return transferDevice;
  const error =
    spelling === BY_STRING
      ? request.remote.parse(memory.bytes, other.address, other.stringLength())
      : request.remote.follow(other, spelling, words);
  if (error !== OK) return error;
  request.isWrite = isWrite;
  request.words = words;
  return transfers.start(lane, s1, own, d2);
}

export const TRANSFERS: readonly Declaration[] = [
  instruction({
    ...common,
    name: 'D.DDWR',
    section: '10.2',
    summary: 'Writes s1[1] words from s2 to device d1 of CPU n, and pulses d2 when done.',
    operands: { n: reads('unit'), s1: control, s2: reads('int', ownData), d1: remote, d2: completion },
    emit: ({ d1 }, site) => emitWith(d1, site),
    predict: ({ n, d1 }) => predict(n, d1),
    run: ({ n, s1, s2, d1, d2 }, cpu, { state }) => transfer(true, n, s1, s2, d1, state.int(), d2, cpu),
  }),
  instruction({
    ...common,
    name: 'D.DDRD',
    section: '10.2',
    summary: 'Reads s1[1] words from device s2 of CPU n into d1, and pulses d2 when done.',
    operands: { n: reads('unit'), s1: control, s2: remote, d1: writes('int', ownData), d2: completion },
    emit: ({ s2 }, site) => emitWith(s2, site),
    predict: ({ n, s2 }) => predict(n, s2),
    run: ({ n, s1, s2, d1, d2 }, cpu, { state }) => transfer(false, n, s1, d1, s2, state.int(), d2, cpu),
  }),
];
