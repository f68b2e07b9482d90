import fc from 'fast-check';
import { locate } from '../../../gateway/common/runs';
import { ascii3E, frame3E, hex, squeezed, TestStation } from './station';

const BINARY = [
  '0104 0000 640000A8 0200',
  '0114 0000 640000A8 0200 01000200',
  '0114 0100 10000090 0300 1010',
  '0114 8000 0000 0B0000 AB 0000 0400 F8 0100 3412',
  '0214 0000 01 01 640000A8 3412 660000A8 78563412',
  '0214 0300 01 10000000 9000 0100',
  '0108 0000 01 01 640000A8 00000090',
  '0614 0000 01 01 640000A8 0100 0100 10000090 0100 0180',
  '0116 0000 16000000 0200 0400 CDAB',
  '0110 0000 0100 02 00',
  '0210 0000 0100',
  '3016 0000 0400 30313233',
];
const ASCII = [
  '1401 0000 D*000100 0001 1234',
  '1401 0001 M*000016 0003 101',
  '1402 0080 01 00 00 U004 000 G*000011 000 0001',
  '0406 0000 01 01 D*000010 0001 M*000016 0001',
];
const SEEDS = [
  ...BINARY.map((body) => frame3E(body)),
  ...ASCII.map(ascii3E),
  hex('5400 0100 0000 00FFFF0300 0E00 0400 0114 0000 640000A8 0100 0100'),
  hex('03 FF 0A00 64000000 2044 01 00 0500'),
  hex('04 FF 0A00 01 00 10000000 204D 01'),
  Buffer.from(squeezed('02 FF 000A 4D20 00000010 01 00 10')),
];

const byte = fc.oneof(fc.nat(255), fc.nat(3), fc.integer({ min: 0x30, max: 0x46 }));
const mutated = fc
  .tuple(fc.constantFrom(...SEEDS), fc.array(fc.tuple(fc.nat(80), byte), { maxLength: 3 }), fc.nat(200))
  .map(([seed, changes, cut]) => {
    const bytes = Buffer.from(seed);
    for (const [at, value] of changes) bytes[bytes.length - 1 - (at % bytes.length)] = value;
    return bytes.subarray(0, cut + 1);
  });
const noise = fc.uint8Array({ minLength: 1, maxLength: 40 }).map((bytes) => Buffer.from(bytes));

function succeeded(reply: Buffer) {
  if (reply[0] === 0xd0 || reply[0] === 0xd4) return reply.readUInt16LE(reply[0] === 0xd0 ? 9 : 13) === 0;
  return reply[0] >= 0x80 ? reply[1] === 0 : /^(D0.{16}0000|D4.{24}0000|[89].00)/.test(reply.toString());
}

test('no bytes crash the server, and only a request that succeeds writes, within the ranges', async () => {
  const cpu = new TestStation(String.raw`write: [D100-D103, M16-M31, U4\G11]`);
  const allowed = [
    { device: 'D', first: 100, count: 4, unit: 'word' } as const,
    { device: 'M', first: 16, count: 16, unit: 'bit' } as const,
    { device: 'G', head: 0x40, first: 11, count: 1, unit: 'word' } as const,
  ].map((run) => locate(run, cpu.project.layout));
  const end = cpu.project.layout.programData.address;
  const outside = () => {
    const [all] = cpu.machine.read([
      { type: { kind: 'STRING', length: end - 1 }, shape: 0, address: 0, detail: 0, end: end + 1 },
    ]);
    for (const range of allowed) all.fill(0, range.address, range.end);
    return Buffer.from(all);
  };
  const before = outside();
  const writes = jest.spyOn(cpu, 'writeRaw');

  const property = fc.asyncProperty(fc.oneof({ arbitrary: mutated, weight: 9 }, noise), async (bytes) => {
    const length = cpu.protocol.frameLength(bytes);
    if (length <= 0 || length > bytes.length) return void cpu.protocol.refuse(bytes);
    const earlier = writes.mock.calls.length;
    const reply = await cpu.protocol.handle(bytes.subarray(0, length), cpu.client);
    return writes.mock.calls.length - earlier <= (reply && succeeded(Buffer.from(reply)) ? 1 : 0);
  });
  await fc.assert(property, { seed: 7, numRuns: 4000 });

  expect(writes.mock.calls.length).toBeGreaterThan(300);
  expect(outside().equals(before)).toBe(true);
  expect(cpu.status().mode).toBe('run');
});

test('the start of a frame is never taken for a whole one, or for none', () => {
  const { protocol } = new TestStation();
  for (const seed of SEEDS)
    for (let cut = 1; cut < seed.length; cut++)
      expect([0, seed.length]).toContain(protocol.frameLength(seed.subarray(0, cut)));
});
