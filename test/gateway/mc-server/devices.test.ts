import { frame3E, hex, squeezed, TestStation, word } from './station';

let cpu: TestStation;
beforeAll(() => void (cpu = new TestStation()));
beforeEach(() => cpu.machine.restart());

describe('frames', () => {
  beforeEach(() => cpu.set('D100:udint', 0xabcd1234));

  test.each([
    ['5000 00FFFF0300 0C00 0400 0104 0000 640000A8 0200', 'D000 00FFFF0300 0600 0000 3412 CDAB'],
    ['5400 3412 0000 00FFFF0300 0C00 0400 0104 0000 640000A8 0100', 'D400 3412 0000 00FFFF0300 0400 0000 3412'],
    ['5000 00FFFF0300 0600 0400 9999 0100', 'D000 00FFFF0300 0B00 59C0 00FFFF0300 9999 0100'],
    ['5000 00FFFF0300 0000', 'D000 00FFFF0300 0B00 61C0 00FFFF0300 0000 0000'],
    ['01 FF 0A00 64000000 2044 02 00', '81 00 3412 CDAB'],
    ['16 FF 0A00 02 ABCD', '96 00 02 ABCD'],
  ])('binary %s', async (request, reply) => expect(await cpu.binary(request)).toBe(squeezed(reply)));

  test.each([
    ['5000 00FF03FF00 0018 0004 0401 0000 D*000100 0002', 'D000 00FF03FF00 000C 0000 1234 ABCD'],
    ['5400 1234 0000 00ff03ff00 0018 0004 0401 0000 D*000101 0001', 'D400 1234 0000 00FF03FF00 0008 0000 ABCD'],
    ['5000 00FF03FF00 000C 0004 9999 0001', 'D000 00FF03FF00 0016 C059 00FF03FF00 9999 0001'],
    ['01 FF 000A 4420 00000064 02 00', '81 00 1234 ABCD'],
  ])('ASCII %s', async (request, reply) => expect(await cpu.text(request)).toBe(squeezed(reply)));

  test('a datagram of the wrong length, and an unknown 1E command, are told so', () => {
    const short = frame3E('0104 0000 640000A8 0200').subarray(0, -1);
    expect(cpu.protocol.refuse(short)).toEqual(hex('D000 00FFFF0300 0B00 61C0 00FFFF0300 0104 0000'));
    expect(cpu.protocol.refuse(hex('1F FF 0A00'))).toEqual(hex('9F 50'));
    expect(cpu.protocol.refuse(Buffer.from('GET / HTTP/1.1\r\n'))).toBeUndefined();
    expect(cpu.protocol.refuse(hex('D000 00FFFF0300 0200 0000'))).toBeUndefined();
  });

  test.each([
    ['00 FF E003 00', '3412'],
    ['01 01 FF03 00', '3412'],
    ['01 02 FF03 00', '!C05F'],
    ['02 FF FF03 00', '!C05F'],
    ['00 FF E103 00', '!C05F'],
    ['00 FF FF03 01', '!C05F'],
  ])('route %s', async (route, reply) =>
    expect(await cpu.ask('0104 0000 640000A8 0100', cpu.client, route)).toBe(reply),
  );
});

describe('every device', () => {
  // Number 18 is written 12 where devices are counted in hex.
  const bits = `X12 9C, Y12 9D, DX12 A2, DY12 A3, B12 A0, SB12 A1, M18 90, SM18 91, L18 92, F18 93, V18 94, S18 98,
    TS18 C1, TC18 C0, STS18 C7 SS, STC18 C6 SC, CS18 C4, CC18 C3`;
  const words = 'D18 A8, SD18 A9, W12 B4, SW12 B5, Z18 CC, R18 AF, ZR18 B0, TN18 C2, STN18 C8 SN, CN18 C5';
  const rows = (table: string) =>
    table.split(/,\s+/).map((row) => {
      const [name, code, letters = name.slice(0, -2)] = row.split(' ');
      return [name, code, `${letters.padEnd(2, '*')}0000${name === 'ZR18' ? 12 : name.slice(-2)}`];
    });

  test.each(rows(bits))('%s', async (name, code, ascii) => {
    expect(await cpu.ask(`0114 0100 120000${code} 0100 10`)).toBe('');
    if (name.includes('Y')) cpu.machine.scan(1);
    expect(cpu.get(name)).toBe(1);
    expect(await cpu.askAscii(`0401 0001 ${ascii} 0002`)).toBe('10');
    cpu.set(name, 0);
  });

  test.each(rows(words))('%s', async (name, code, ascii) => {
    expect(await cpu.ask(`0114 0000 120000${code} 0100 ${code}01`)).toBe('');
    expect(cpu.get(name)).toBe(0x100 + parseInt(code, 16));
    expect(await cpu.askAscii(`0401 0000 ${ascii} 0001`)).toBe(`01${code}`);
  });
});

test('bits go one to a nibble, and 16 to a word', async () => {
  cpu.set('M6', 1);
  await cpu.ask('0114 0100 03000090 0300 1010');
  expect(cpu.values('M3', 'M4', 'M5', 'M6')).toEqual([1, 0, 1, 1]);
  expect(await cpu.ask('0104 0100 03000090 0300')).toBe('1010');
  expect(await cpu.ask('0104 0000 03000090 0200')).toBe('0D000000');
  await cpu.askAscii('1401 0001 M*000020 0003 011');
  await cpu.askAscii('1401 0000 M*000032 0002 8001 0002');
  expect(cpu.values('K1M20', 'M32', 'M47', 'M49')).toEqual([6, 1, 1, 1]);
});

test('random reads, writes and monitors', async () => {
  expect(await cpu.ask('0214 0000 01 01 000000A8 3412 0A0000B4 78563412')).toBe('');
  expect(await cpu.askAscii('1402 0000 00 01 D*000002 0001FFFE')).toBe('');
  expect(await cpu.ask('0214 0100 02 05000090 01 1F0000A0 01')).toBe('');
  expect(await cpu.askAscii('1402 0001 01 M*000020 01')).toBe('');
  expect(cpu.values('D0', 'WA:dint', 'D2:dint', 'M5', 'B1F')).toEqual([0x1234, 0x12345678, 0x1fffe, 1, 1]);
  expect(await cpu.ask('0304 0000 01 02 000000A8 0A0000B4 00000090')).toBe(squeezed('3412 78563412 20001000'));
  expect(await cpu.askAscii('0403 0000 01 01 D*000000 W*00000A')).toBe('123412345678');

  expect(await cpu.ask('0208 0000')).toBe('!C05D');
  expect(await cpu.ask('0108 0000 01 00 000000A8')).toBe('');
  expect(await cpu.ask('0108 0000 01 00 FFFF00A8')).toBe('!C056');
  cpu.set('D0', 7);
  expect(await cpu.ask('0208 0000')).toBe('0700');
  expect(await cpu.ask('0208 0000', { ...cpu.client })).toBe('!C05D');
});

test('blocks', async () => {
  expect(await cpu.ask('0614 0000 01 01 0A0000A8 0200 0100 0200 10000090 0100 0180')).toBe('');
  expect(cpu.values('D10', 'D11', 'M16', 'M31')).toEqual([1, 2, 1, 1]);
  expect(await cpu.askAscii('1406 0000 01 00 D*000012 0001 0003')).toBe('');
  expect(await cpu.ask('0604 0000 01 01 0B0000A8 0200 10000090 0100')).toBe('020003000180');
  expect(await cpu.askAscii('0406 0000 01 01 D*000010 0001 M*000016 0001')).toBe('00018001');
});

test('the iQ-R forms', async () => {
  expect(await cpu.ask('0114 0200 05000000 A800 0100 0900')).toBe('');
  expect(await cpu.ask('0214 0300 01 05000000 C700 0100')).toBe('');
  expect(cpu.values('D5', 'STS5')).toEqual([9, 1]);
  expect(await cpu.askAscii('0401 0003 STS*00000005 0001')).toBe('1');
});

test('buffer memory', async () => {
  expect(await cpu.ask('0114 8000 0000 0B0000 AB 0000 0400 F8 0100 3412')).toBe('');
  expect(await cpu.ask('0116 0000 18000000 0200 0400 CDAB')).toBe('');
  expect(await cpu.askAscii('1601 0000 0000001A 0002 0004 0100')).toBe('');
  expect(cpu.values('U4\\G11', 'U4\\G12:uint', 'U4\\G13')).toEqual([0x1234, 0xabcd, 1]);
  expect(await cpu.ask('0106 0000 16000000 0400 0400')).toBe('3412CDAB');
  expect(await cpu.askAscii('0601 0000 00000016 0002 0004')).toBe('3412');
  expect(await cpu.askAscii('0401 0080 00 U004 000 G*000011 000 0001')).toBe('1234');
  expect(await cpu.ask('0304 8200 01 00 0000 0B000000 AB00 0000 0400 F8')).toBe('3412');
  cpu.machine.setConnected(0, false);
  cpu.machine.scan(1);
  expect(await cpu.ask('0106 0000 16000000 0400 0400')).toBe('!4042');
  cpu.machine.setConnected(0, true);
  cpu.machine.scan(1);
});

test('1E writes', async () => {
  expect(await cpu.binary('02 FF 0A00 0A000000 204D 03 00 1010')).toBe('8200');
  expect(await cpu.binary('03 FF 0A00 01000000 2044 01 00 0500')).toBe('8300');
  expect(await cpu.binary('04 FF 0A00 01 00 1F000000 2042 01')).toBe('8400');
  expect(await cpu.binary('05 FF 0A00 01 00 02000000 4E43 0600')).toBe('8500');
  expect(await cpu.text('02 FF 000A 4D20 0000000D 01 00 10')).toBe('8200');
  expect(await cpu.text('03 FF 000A 5720 0000000A 01 00 0102')).toBe('8300');
  expect(cpu.values('K1M10', 'D1', 'B1F', 'CN2', 'WA')).toEqual([13, 5, 1, 6, 0x102]);
  expect(await cpu.binary('00 FF 0A00 0A000000 204D 03 00')).toBe('80001010');
  expect(await cpu.text('00 FF 000A 4D20 0000000A 03 00')).toBe('80001010');
  expect(await cpu.binary('01 FF 0A00 00000000 2044 00 00')).toHaveLength(4 + 256 * 4);
});

test.each([
  ['01 FF 0A00 00000000 2051 01 00', '8156'],
  ['00 FF 0A00 00000000 2044 01 00', '8056'],
  ['01 FF 0A00 00000000 2044 01 01', '8157'],
  ['01 FF 0A00 00300000 2044 01 00', '8158'],
  ['01 05 0A00 00000000 2044 01 00', '815B1000'],
])('1E %s ends with %s', async (request, reply) => expect(await cpu.binary(request)).toBe(reply));

const pair = (count: number) => word(count).slice(0, 2);

test.each<[string, number, string, (count: number) => string]>([
  ['words read', 960, 'C051', (n) => `0104 0000 000000A8 ${word(n)}`],
  ['words written', 960, 'C051', (n) => `0114 0000 000000A8 ${word(n)} ${'0000'.repeat(n)}`],
  ['bits read', 7168, 'C052', (n) => `0104 0100 00000090 ${word(n)}`],
  ['bits written', 7168, 'C052', (n) => `0114 0100 00000090 ${word(n)} ${'00'.repeat((n + 1) >> 1)}`],
  ['random reads', 192, 'C054', (n) => `0304 0000 ${pair(n)} 00 ${'000000A8'.repeat(n)}`],
  ['monitors', 192, 'C054', (n) => `0108 0000 00 ${pair(n)} ${'000000A8'.repeat(n)}`],
  ['random words', 160, 'C054', (n) => `0214 0000 ${pair(n)} 00 ${'000000A8 0000'.repeat(n)}`],
  ['random double words', 137, 'C054', (n) => `0214 0000 00 ${pair(n)} ${'000000A8 00000000'.repeat(n)}`],
  ['random bits', 188, 'C053', (n) => `0214 0100 ${pair(n)} ${'00000090 00'.repeat(n)}`],
  ['blocks', 120, 'C054', (n) => `0604 0000 ${pair(n)} 00 ${'000000A8 0100'.repeat(n)}`],
  ['words of a second block', 60, 'C051', (n) => `0604 0000 02 00 000000A8 ${word(900)} 000000B4 ${word(n)}`],
  ['words of a module', 960, 'C051', (n) => `0106 0000 00000000 ${word(n * 2)} 0400`],
  ['characters of an echo', 960, 'C05C', (n) => `1906 0000 ${word(n)} ${'41'.repeat(n)}`],
])('the limit on %s is %d', async (_, most, code, request) => {
  expect(await cpu.ask(request(most))).not.toContain('!');
  expect([await cpu.ask(request(most + 1)), await cpu.ask(request(0))]).toEqual([`!${code}`, `!${code}`]);
});

test.each([
  ['C056', '0114 0000 FF2F00A8 0200 0100 0100'],
  ['C056', '0214 0000 02 00 FF2F00A8 0100 003000A8 0100'],
  ['C056', '0104 0000 F11F0090 0100'],
  ['C056', '0104 0000 008000AF 0100'],
  ['C059', '0104 0400 000000A8 0100'],
  ['C059', '0304 0100 01 00 00000090'],
  ['C05B', '0214 0000 02 00 FF2F00A8 0100 00000001 0100'],
  ['C05B', '0104 0000 000000AB 0100'],
  ['C05B', '0104 8000 0000 000000 B4 0000 0100 F9 0100'],
  ['C05C', '0104 0100 000000A8 0100'],
  ['C05C', '0104 8000 0140 000000 A8 0000 0000 00 0100'],
  ['C05C', '0106 0000 01000000 0200 0400'],
  ['C060', '0114 0100 00000090 0200 12'],
  ['C060', '0214 0100 02 00000090 01 01000090 02'],
  ['C061', '0114 0000 FF2F00A8 0100 01'],
  ['C061', '0114 0000 FF2F00A8 0100 0100 00'],
  ['4043', '0106 0000 00000000 0200 0500'],
])('%s for %s, and nothing is written', async (code, request) => {
  expect(await cpu.ask(request)).toBe(`!${code}`);
  expect(cpu.values('D12287', 'M0')).toEqual([0, 0]);
});

test('ASCII that is no number', async () => {
  expect(await cpu.askAscii('0401 0000 D*00001A 0001')).toBe('!C050');
  expect(await cpu.askAscii('1401 0000 D*000000 0001 -001')).toBe('!C050');
  expect(await cpu.text('03 FF 000A 4420 00000000 01 00 12G4')).toBe('8354');
});

test('a real input is not written', async () => {
  cpu.realInputs.add(3);
  expect(await cpu.ask('0114 0000 0000009C 0100 FFFF')).toBe('!0055');
  expect(cpu.get('K4X0')).toBe(0);
});
