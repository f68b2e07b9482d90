// The inline strings and blocks against a plain model, on runs that overlap each other and the end of the device.
import { memoryOf } from '../../../support/instruction-runner';
import { Random } from '../../../support/random-operands';
import { powerOn } from '../../../support/scenario';

const WORDS = 64;
const HEAD = `D${12288 - WORDS}`;
const [A, B, C] = [0, 1, 2].map((z) => `${HEAD}Z${z}`);
const TRIALS = 150;

interface Trial {
  /** The last words of D. */
  readonly bytes: Buffer;
  /** Where A, B and C start in them. */
  readonly a: number;
  readonly b: number;
  readonly c: number;
  /** D0. */
  readonly n: number;
}

/** Changes `bytes`, or gives false for error 4101, or gives what D1 must hold. */
type Model = (trial: Trial) => number | boolean;

function textAt(bytes: Buffer, at: number): Buffer | undefined {
  const end = bytes.indexOf(0, at);
  return end < 0 ? undefined : Buffer.from(bytes.subarray(at, end));
}

function put(bytes: Buffer, at: number, ...parts: (Buffer | string | undefined)[]): boolean {
  if (parts.includes(undefined)) return false;
  const text = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const closed = Buffer.concat([text], (text.length | 1) + 1);
  return at + closed.length <= bytes.length && closed.copy(bytes, at) > 0;
}

function isLess({ bytes, a, b }: Trial): number | false {
  for (let at = 0; Math.max(a, b) + at < bytes.length; at++)
    if (bytes[a + at] !== bytes[b + at] || bytes[a + at] === 0) return Number(bytes[a + at] < bytes[b + at]);
  return false;
}

function blockSum({ bytes, a, b, c, n }: Trial): boolean {
  if (n < 0 || Math.max(a, b, c) + 2 * n > bytes.length) return false;
  if ([a, b].some((source) => source !== c && Math.abs(source - c) < 2 * n)) return false;
  for (let at = 0; at < 2 * n; at += 2)
    bytes.writeUInt16LE((bytes.readUInt16LE(a + at) + bytes.readUInt16LE(b + at)) & 0xffff, c + at);
  return true;
}

const LONG = 'LONGER THAN ANY CONSTANT THAT IS STORED PIECE BY PIECE, BY A FEW BYTES';
const MODELS: Record<string, Model> = {
  [`$MOV ${A} ${C}`]: ({ bytes, a, c }) => put(bytes, c, textAt(bytes, a)),
  [`$+ ${A} ${B} ${C}`]: ({ bytes, a, b, c }) => put(bytes, c, textAt(bytes, a), textAt(bytes, b)),
  [`$+ ${A} ${C}`]: ({ bytes, a, c }) => put(bytes, c, textAt(bytes, c), textAt(bytes, a)),
  [`LEN ${A} D1`]: ({ bytes, a }) => textAt(bytes, a)?.length ?? false,
  [`AND$< ${A} ${B}\nOUT D1.0`]: isLess,
  [`BMOV ${A} ${C} D0`]: ({ bytes, a, c, n }) =>
    n >= 0 && Math.max(a, c) + 2 * n <= bytes.length && bytes.copy(bytes, c, a, a + 2 * n) >= 0,
  [`BK+ ${A} ${B} ${C} D0`]: blockSum,
};
for (const text of ['', 'ODD', 'FOURTEEN BYTES', 'FIFTEEN BYTES..', LONG]) {
  MODELS[`$MOV "${text}" ${C}`] = ({ bytes, c }) => put(bytes, c, text);
  MODELS[`$+ "${text}" ${B} ${C}`] = ({ bytes, b, c }) => put(bytes, c, text, textAt(bytes, b));
  MODELS[`$+ ${A} "${text}" ${C}`] = ({ bytes, a, c }) => put(bytes, c, textAt(bytes, a), text);
}
for (const text of ['', 'A', 'AAAA', 'AAAAAAAAAA']) {
  MODELS[`AND$= ${C} "${text}"\nOUT D1.0`] = ({ bytes, c }) => {
    const rest = bytes.toString('latin1', c);
    return text.startsWith(rest) ? false : Number(rest.startsWith(`${text}\0`));
  };
}

const lines = Object.keys(MODELS);
const plc = powerOn({
  cpu: { on_error: 'continue' },
  list: lines.map((line, at) => `LDI M${at}\nCJ P${at}\nLD SM400\n${line}\nP${at}`).join('\n'),
}).scan();
const memory = memoryOf(plc);
const { D, M, Z } = plc.project.layout.devices;

test.each(lines)('%s', (line) => {
  const random = new Random(20261220);
  const live = Buffer.from(memory.wasm.buffer, D.end - 2 * WORDS, 2 * WORDS);
  const outcomes = new Set<number | boolean>();
  memory.bytes.fill(0, M.address, M.end)[M.address + lines.indexOf(line)] = 1;
  for (let trial = 0; trial < TRIALS; trial++) {
    const [gap, letters] = [random.pick([3, 12, 40, 500]), random.pick([[65], [1, 65, 0x80, 0xff]])];
    const bytes = Buffer.from(live.map(() => (random.below(gap) === 0 ? 0 : random.pick(letters))));
    const [a, b, c] = [0, 1, 2].map(() => 2 * random.pick([random.below(12), random.below(WORDS), WORDS - 1]));
    const n = random.below(random.pick([6, 50])) - 1;
    live.set(bytes);
    memory.words.set([a / 2, b / 2, c / 2], Z.address / 2);
    memory.words.set([n, 0], D.address / 2);
    memory.setSd(0, 0);
    plc.scan();
    const outcome = MODELS[line]({ bytes, a, b, c, n });
    outcomes.add(outcome);
    expect([memory.sd(0), memory.words[D.address / 2 + 1], live.toString('hex')]).toEqual([
      outcome === false ? 4101 : 0,
      typeof outcome === 'number' ? outcome : 0,
      bytes.toString('hex'),
    ]);
  }
  expect([...outcomes]).not.toEqual([false]);
});
