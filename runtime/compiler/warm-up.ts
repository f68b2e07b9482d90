// V8 interprets TypeScript until it has run often, at some thirty times the cost. An instruction in a rarely taken branch
// would meet that in the middle of control, so those that a project uses are run on a scratch memory first.
import type { Cpu } from '../instructions/cpu';
import type { Declaration, OperandSpec, OperandType } from '../instructions/declaration';
import { CONSTANT_FLAG, OPERAND_FRAME_BYTES } from '../instructions/operand';
import { DeviceMemory } from '../memory/device-memory';
import { Shape } from '../memory/location';
import type { CompiledProject } from './compiled';
import { Context } from './context-memory';
import { formsOf, runner } from './host';

const CALLS = 3000;
const OPERAND_BYTES = 64;

function repeated(values: ArrayBufferView): Uint8Array {
  return Buffer.alloc(OPERAND_BYTES, new Uint8Array(values.buffer));
}

const text = (value: string): Uint8Array => Buffer.concat([Buffer.from(value)], OPERAND_BYTES);
const FLOATS = [0.5, 0, 12.75, -0.25, 1000.5];
const WORDS = [[4], [8, 2], [1], [3, 3, 9, 1, 7], [0], [0x1234], [-7, 300, 5]].map((each) =>
  repeated(Int16Array.from(each)),
);

/** V8 throws its code away at a branch that it has not seen taken, so these lead down the usual ones. */
const SAMPLES: Partial<Record<OperandType, readonly Uint8Array[]>> = {
  dint: [[4], [3, 3, 9, 1], [0], [0x12345678], [-70000, 5]].map((each) => repeated(Int32Array.from(each))),
  real: FLOATS.map((each) => repeated(Float32Array.of(each))),
  lreal: FLOATS.map((each) => repeated(Float64Array.of(each))),
  string: ['00123456789', '- 1234', ' 12.5', 'A1', ''].map(text),
  bit: [repeated(Uint8Array.of(1, 0, 0))],
};

/** One that asks for nothing but its operands can touch nothing but their memory. */
const isSelfContained = ({ run }: Declaration): boolean => run?.length === 1;

/** What compiled code would put in the frame for its shape. */
function formOf({ type, access, block, length, digits }: OperandSpec, choice: number): number {
  if (type === 'bit') return choice % 4 === 0 ? Shape.wordBit : Shape.bits;
  if (block || length) return Shape.words;
  if ((type === 'int' || type === 'dint') && digits !== false && choice % 8 === 0) return Shape.digits | (1 << 8);
  return Shape.words | (access === 'read' && choice % 2 === 0 ? CONSTANT_FLAG : 0);
}

/** Takes a few milliseconds for each kind of instruction, and allocates. */
export function warmUp(compiled: CompiledProject): void {
  const declarations = formsOf(compiled)
    .map(({ declaration }) => declaration)
    .filter(isSelfContained);
  if (declarations.length === 0) return;
  const memory = new DeviceMemory(compiled.layout);
  const { bytes, ints } = memory;
  let seed = 1;
  const choose = (): number => (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) >>> 16;
  for (const declaration of declarations) {
    const run = runner(declaration, { memory } as Cpu);
    const specs = Object.values(declaration.operands);
    for (let call = 0; call < CALLS; call++) {
      for (let at = 0; at < specs.length; at++) {
        const address = compiled.layout.programData.address + at * OPERAND_BYTES;
        const form = formOf(specs[at], choose());
        const samples = SAMPLES[(form & 0xff) === Shape.digits ? 'bit' : specs[at].type] ?? WORDS;
        const frame = (Context.frame + at * OPERAND_FRAME_BYTES) >> 2;
        bytes.set(samples[choose() % samples.length], address);
        ints[frame] = address;
        ints[frame + 1] = address + OPERAND_BYTES;
        ints[frame + 2] = form;
      }
      run(1, 0, 0);
    }
  }
}
