// Random functions and random ladders on a few bytes that overlap in every way, built with and without forwarding.
import {
  block,
  branch,
  branchIf,
  call,
  choose,
  loop,
  rare,
  returns,
  ValueType,
  when,
} from '../../../runtime/compiler/wasm/code';
import type { Code, Target } from '../../../runtime/compiler/wasm/code';
import { ModuleBuilder, type Locals } from '../../../runtime/compiler/wasm/module-builder';
import { f32, f64, i32, i64, memory, ONE, ZERO } from '../../../runtime/compiler/wasm/operations';
import { i16x8, i32x4, v128 } from '../../../runtime/compiler/wasm/vectors';
import { PAGE_BYTES } from '../../../runtime/memory/layout';
import { VirtualMachine } from '../../../runtime/scan/virtual-machine';
import { Random } from '../../support/random-operands';
import { compileWith, powerOn } from '../../support/scenario';

const SIGNATURE = { parameters: 0, returns: true };
const BYTES = 48;

/** The function may call the host, which adds 1 to each of the first bytes. */
function build(forwards: boolean, body: (locals: Locals, callHost: Code) => Code) {
  const module = new ModuleBuilder(PAGE_BYTES, 0, forwards);
  const host = module.import('cpu', 'host', { parameters: 0, returns: false });
  module.export(
    'main',
    module.define(module.declare(SIGNATURE), (locals) => body(locals, call(host))),
  );
  const binary = module.finish();
  const shared = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const bytes = new Uint8Array(shared.buffer, 0, BYTES);
  const cpu = { memory: shared, host: () => bytes.forEach((byte, at) => (bytes[at] = byte + 1)) };
  const { main } = new WebAssembly.Instance(new WebAssembly.Module(binary), { cpu }).exports;
  return { binary, bytes, main: main as () => number };
}

function randomBody(random: Random, locals: Locals, callHost: Code): Code {
  const sum = locals.permanent();
  const place = (): [Code, number] => {
    const at = random.pick([0, 0, 1, 2, 2, 4, 4, 7, 8, 16]);
    if (random.below(12) === 0) return [i32.and(sum.get, i32.const(7)), at];
    return random.pick([
      [ZERO, at],
      [i32.const(at), 0],
      [i32.const(at >> 1), at - (at >> 1)],
    ]);
  };
  const load = () =>
    random.pick([
      () => i32.load8U(...place()),
      () => i32.load8U(...place()),
      () => i32.load16(...place()),
      () => i32.load16(...place()),
      () => i32.load16U(...place()),
      () => i32.load(...place()),
      () => i32.bitsOfF32(f32.load(...place())),
      () => i32.fromI64(i64.bitsOfF64(f64.load(...place()))),
    ])();
  const value = () => sum.tee(i32.add(i32.mul(i32.rotl(sum.get, i32.const(7)), i32.const(31)), load()));
  const coin = () => i32.and(i32.shrU(value(), i32.const(9)), ONE);
  const store = () => {
    const [address, offset] = place();
    return random.pick([
      () => i32.store8(address, value(), offset),
      () => i32.storeBit(address, coin(), offset),
      () => i32.store16(address, value(), offset),
      () => i32.store16(address, choose(ValueType.i32, coin(), value(), [store(), load()]), offset),
      () => i32.store(address, value(), offset),
      () => f32.store(address, f32.fromBits(value()), offset),
      () => f64.store(address, f64.fromI32(value()), offset),
      () => i64.store(address, i64.fromI32(value()), offset),
    ])();
  };
  const wideStore = () => {
    const [address, offset] = place();
    return random.pick([
      () => v128.store(address, i16x8.splat(value()), offset),
      () => v128.store64(address, i16x8.splat(value()), offset),
      () => i32x4.storeLane(address, i16x8.splat(value()), 1, offset),
      () => memory.fill(i32.const(offset), value(), i32.const(3)),
      () => memory.copy(i32.const(offset), i32.const(30), i32.const(3)),
    ])();
  };
  const steps = (depth: number, ends: Target[]): Code =>
    Array.from({ length: 1 + random.below(5) }, () => {
      const inner = (more: Target[] = []) => steps(depth + 1, [...ends, ...more]);
      const leave = () => (ends.length > 0 && random.below(4) > 0 ? branch(random.pick(ends)) : returns(value()));
      const repeat = () => {
        const left = locals.permanent();
        return [left.set(i32.const(3)), loop((again) => [inner(), branchIf(left.tee(i32.sub(left.get, ONE)), again)])];
      };
      const flat = [store, store, store, () => sum.set(value()), () => sum.set(value()), () => sum.set(value())];
      const nested = [
        () => when(coin(), inner()),
        () => when(coin(), inner(), inner()),
        () => when(coin(), rare(inner()), inner()),
        () => block((end) => inner([end])),
        () => when(i32.and(coin(), coin()), [inner(), leave()]),
        () => (ends.length > 0 ? branchIf(coin(), random.pick(ends)) : store()),
        () => random.pick([repeat, wideStore, () => callHost])(),
      ];
      return random.pick(depth < 3 ? [...flat, ...nested] : flat)();
    });
  return [Array.from({ length: 6 }, () => steps(0, [])), sum.get];
}

test('a random function gives the same result and leaves the same bytes', () => {
  for (let seed = 1; seed <= 120; seed++) {
    const sides = [false, true].map((forwards) => build(forwards, (...args) => randomBody(new Random(seed), ...args)));
    const random = new Random(seed);
    for (let trial = 0; trial < 12; trial++) {
      const start = Array.from({ length: BYTES }, () => random.below(256));
      const [plain, forwarded] = sides.map(({ bytes, main }) => (bytes.set(start), `${seed}: ${main()} ${bytes}`));
      expect(forwarded).toBe(plain);
    }
  }
});

describe('the loads that are left', () => {
  const AT = 0x2a;
  const loadsIn = (body: (callHost: Code) => Code) =>
    Buffer.from(build(true, (_, callHost) => body(callHost)).binary)
      .toString('hex')
      .match(/280{2}2a/g)?.length ?? 0;
  const [read, write] = [i32.load(ZERO, AT), i32.store(ZERO, ONE, AT)];
  const condition = i32.load8U(ZERO, 0);

  test.each<[string, number, (callHost: Code) => Code]>([
    ['after a store', 0, () => [write, read]],
    ['after a load', 1, () => i32.add(read, read)],
    ['past a store to a neighbour', 0, () => [write, i32.store8(ZERO, ONE, AT + 4), read]],
    ['past a store to one of its bytes', 1, () => [write, i32.store8(ZERO, ONE, AT + 3), read]],
    ['past a branch that stores it', 0, () => [write, when(condition, write), read]],
    ['after only a branch has stored it', 1, () => [when(condition, write), read]],
    ['in rare code', 1, () => [write, when(condition, rare(returns(read))), read]],
    ['past a call', 1, (callHost) => [write, when(condition, callHost), read]],
    ['past a call that leaves the function', 0, (callHost) => [write, when(condition, [callHost, returns(ONE)]), read]],
    ['of a word that another thread writes', 2, () => i32.add(i32.loadAfresh(ZERO, AT), i32.loadAfresh(ZERO, AT))],
  ])('%s: %i', (_, count, body) => expect(loadsIn(body)).toBe(count));
});

test('a function may use more values twice than V8 allows it locals', () => {
  const COUNT = 50_001;
  const { bytes, main } = build(true, (locals) => {
    const sum = locals.permanent();
    const twice = (at: number) => i32.add(i32.load8U(ZERO, at), i32.load8U(ZERO, at));
    const steps = Array.from({ length: COUNT }, (_, at) => sum.set(i32.add(sum.get, twice(at))));
    return [i32.store8(ZERO, i32.const(7), COUNT - 1), steps, sum.get];
  });
  bytes.fill(1);
  expect(main()).toBe(2 * (BYTES + 7));
});

function randomRung(random: Random): string {
  const bit = () =>
    random.pick([`M${random.below(8)}`, `M${random.below(8)}`, `D${random.below(3)}.${random.below(9)}`, 'M2Z0']);
  const word = () => random.pick([`D${random.below(6)}`, `D${random.below(6)}`, 'K1M2', 'K4M0', 'D2Z0', '@D10']);
  const plain = () => `D${random.below(5)}`;
  const contact = (kind: string) =>
    random.pick([`${kind} ${bit()}`, `${kind} ${bit()}`, `${kind}< ${word()} ${word()}`, `${kind}D> ${plain()} K0`]);
  const output = () =>
    random.pick([
      `${random.pick(['OUT', 'SET', 'RST', 'PLS', 'FF'])} ${bit()}`,
      `${random.pick(['MOV', 'CML', 'XCH', '+', 'WXOR', 'GRY', 'SUM'])} ${word()} ${word()}`,
      `${random.pick(['INC', 'NEG', 'SWAP', 'DECP'])} ${word()}`,
      `${random.pick(['DMOV', 'D+', 'FLT', 'EMOV', 'LEN'])} ${plain()} ${plain()}`,
      `${random.pick(['*', '/'])} ${word()} ${word()} ${plain()}`,
      `${random.pick(['BMOV', 'FMOV', 'WSUM'])} ${plain()} ${plain()} K2`,
      `WAND ${word()} K3 Z0`,
      `+ K12345 ${word()}`,
      `$MOV "ab" ${plain()}`,
      `OUT C0 K3`,
    ]);
  const outputs = Array.from({ length: 1 + random.below(3) }, output);
  return [contact('LD'), contact(random.pick(['AND', 'OR', 'OR'])), ...outputs].join('\n');
}

test.each(['stop', 'continue'])('a random ladder leaves the same memory with on_error: %s', (on_error) => {
  const random = new Random(20261222);
  for (let program = 0; program < 4; program++) {
    const list = ['LD SM400\nADRSET D1 D10', ...Array.from({ length: 40 }, () => randomRung(random))].join('\n');
    const written = { cpu: { on_error }, list };
    const { project } = powerOn(written);
    const { D, M } = project.layout.devices;
    const sides = (['none', undefined] as const).map(
      (optimisation) => new VirtualMachine({ ...project, compiled: compileWith(written, optimisation) }),
    );
    for (let trial = 0; trial < 40; trial++) {
      const [words, bits] = [256, 2].map((below) => Array.from({ length: 16 }, () => random.below(below)));
      const [plain, optimised] = sides.map((machine) => {
        const { bytes } = machine['controller'].memory;
        bytes.set(words, D.address);
        bytes.set(bits, M.address);
        machine.scan(1);
        const { error } = machine.status();
        const outcome = [error?.code, ...[D, M].map(({ address }) => bytes.subarray(address, address + 32).join())];
        if (error) machine.restart();
        return outcome;
      });
      expect(optimised).toEqual(plain);
    }
  }
});
