// The instructions that the 1 ms tick carries out. Each takes its operands when it starts, and keeps them until its
// command goes off. Operands out of range, or one instruction too many, mean that it is only noted as refused.
import { when } from '../compiler/wasm/code';
import { i32 } from '../compiler/wasm/operations';
import { FIXED_AREAS } from '../memory/layout';
import { Kind } from '../pulse/channel-table';
import { CHANNEL_STATE_WORDS } from '../pulse/pulse-channels';
import type { Cpu } from './cpu';
import { instruction, modifies, reads, writes, type Declaration, type Invocation } from './declaration';
import { ErrorCode, OK } from './error-codes';
import type { Operand } from './operand';

interface PulseDeclaration<Name extends string> extends Pick<
  Declaration<Name>,
  'name' | 'section' | 'summary' | 'operands' | 'listOrder'
> {
  start(operands: Readonly<Record<Name, Operand>>, cpu: Cpu, call: Invocation): void;
}

const isSettled = (cpu: Cpu, call: Invocation): boolean => call.command && cpu.pulses.isRunning(call.state);

function onTheTick<Name extends string>({ start, ...declaration }: PulseDeclaration<Name>): Declaration {
  return instruction<Name>({
    ...declaration,
    timing: 'every-scan',
    errors: [ErrorCode.outOfRange],
    stateWords: CHANNEL_STATE_WORDS,
    // With the command off and no ticket, there is nothing to release.
    emit: (_, { command, state, callHost }) =>
      when(i32.or(command, i32.or(state(0).get(), state(1).get())), callHost()),
    isSettled,
    run(operands, cpu, call) {
      if (call.command) start(operands, cpu, call);
      else cpu.pulses.release(call.state);
      return OK;
    },
    release: (state, cpu) => cpu.pulses.release(state),
  });
}

const inputs = (length: number): ReturnType<typeof reads> => reads('bit', { length, devices: ['X'] });
const OUTPUT = writes('bit', { devices: ['Y'] });
const xNumber = (operand: Operand): number => operand.address - FIXED_AREAS.X.address;
const yNumber = (operand: Operand): number => operand.address - FIXED_AREAS.Y.address;

function upDownCounter(name: string, section: string, kind: Kind, summary: string): Declaration {
  return onTheTick({
    name,
    section,
    summary,
    operands: { s: inputs(2), n: reads('int'), d: modifies('counter', { devices: ['C', 'CN', 'CS', 'CC'] }) },
    listOrder: ['s', 'd', 'n'],
    start({ s, n, d }, cpu, call) {
      const counter = (d.address - cpu.memory.layout.devices.CN.address) >> 1;
      cpu.pulses.startCounter(call, kind, xNumber(s), counter, n.int());
    },
  });
}

export const PULSE: Declaration[] = [
  upDownCounter(
    'UDCNT1',
    '6.8.1',
    Kind.udcnt1,
    'Counts the pulses on an input: down while the next input is on, else up.',
  ),
  upDownCounter('UDCNT2', '6.8.2', Kind.udcnt2, 'Counts a two-phase encoder on two neighbouring inputs, up and down.'),
  onTheTick({
    name: 'SPD',
    section: '6.8.7',
    summary: 'Stores how many pulses came on an input in each window of n milliseconds.',
    operands: { s: inputs(1), n: reads('int'), d: writes('int', { block: true }) },
    start({ s, n, d }, cpu, call) {
      cpu.pulses.startSpeed(call, xNumber(s), n.uint(), d);
    },
  }),
  onTheTick({
    name: 'PLSY',
    section: '6.8.8',
    summary: 'Sends n2 pulses at n1 hertz on an output, or pulses without end when n2 is 0.',
    operands: { n1: reads('int'), n2: reads('int'), d: OUTPUT },
    start({ n1, n2, d }, cpu, call) {
      cpu.pulses.startOutput(call, Kind.plsy, yNumber(d), n1.uint(), n2.uint());
    },
  }),
  onTheTick({
    name: 'PWM',
    section: '6.8.9',
    summary: 'Turns an output on for n1 milliseconds in every n2.',
    operands: { n1: reads('int'), n2: reads('int'), d: OUTPUT },
    start({ n1, n2, d }, cpu, call) {
      cpu.pulses.startOutput(call, Kind.pwm, yNumber(d), n1.uint(), n2.uint());
    },
  }),
];
