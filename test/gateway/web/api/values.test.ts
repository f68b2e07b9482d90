import { ApiRig, OPERATOR } from './rig';

const LABELS = `VAR_GLOBAL
  Motor AT Y10 : BOOL; (* the <b>belt</b> *)
  Levels : ARRAY[0..1] OF REAL;
  Wide : LREAL;
  Count : DWORD;
  Text : STRING;
END_VAR
;`;
const WIRING = `board: sim
gpio: { pins: { Y10: { line: GPIO16 } } }
buses: { line: { type: modbus-tcp, host: 127.0.0.1 } }
modules: [{ name: tank, at: X20, bus: line, buffer: 32, map: [{ x: 0, discrete: 0 }, { g: 11, input: 0 }] }]`;

const valuesOf = (readings) => readings.map(({ value }) => value);

test('every value survives JSON', async () => {
  const rig = new ApiRig('', LABELS);
  const text = '"a\\b"\n</script>ポンプ';
  const values = { Wide: 0.1 + 2 ** -55, Count: 4294967295, Text: text, 'Levels[1]': 0.1, M0: true, D20: 'HFFFF' };
  const bits = { 'D0:dword': 'H7FC00000', 'D2:dword': 'H7F800000', 'D4:dword': 'HFF800000', 'D6:dword': 'H80000000' };
  expect((await rig.ask('write', { values: { ...values, ...bits, 'Levels[0]:dword': 'H7FC00000' } })).status).toBe(200);
  const reals = ['D0:real', 'D2:real', 'D4:real', 'D6:real'];
  expect(valuesOf(await rig.readings(...reals))).toEqual(['NaN', 'Infinity', '-Infinity', '-0']);
  const names = ['Wide', 'Count', 'Text', 'Levels', 'K1M0', 'D20', 'D20:uint', 'D20.F'];
  expect(valuesOf(await rig.readings(...names))).toEqual([
    values.Wide,
    4294967295,
    text,
    ['NaN', 0.1],
    1,
    -1,
    65535,
    1,
  ]);
});

test('a reading says what the point is, and a bad name spoils no other', async () => {
  const rig = new ApiRig(WIRING, LABELS);
  expect(await rig.readings('Motr', 'motor', 'u2\\g11', 'U2\\G99', 'y10')).toEqual([
    { name: 'Motr', error: expect.stringContaining('Did you mean Motor?') },
    { name: 'motor', type: 'BOOL', device: 'Y10', comment: 'the <b>belt</b>', pin: 'GPIO16', forcible: true, value: 0 },
    expect.objectContaining({ type: 'INT', device: 'U2\\G11', module: 'tank', value: 0 }),
    { name: 'U2\\G99', error: expect.stringContaining('beyond the last point') },
    expect.objectContaining({ device: 'Y10', comment: 'the <b>belt</b>' }),
  ]);
});

test('the points of a module that does not answer are marked', async () => {
  const rig = new ApiRig(WIRING);
  const { machine, project } = rig.gateway;
  const lostWith = async (fault: number) => {
    const address = project.layout.modules[0].faultAddress;
    const location = { ...rig.gateway.point('D0:dint'), address, end: address + 4 };
    machine.write([{ location, bytes: new Uint8Array(Int32Array.of(fault).buffer) }]);
    return (await rig.readings('X20', 'U2\\G11', 'X0', 'D0')).map(({ lost }) => lost);
  };
  expect(await lostWith(1402)).toEqual([true, true, undefined, undefined]);
  expect(await lostWith(0)).toEqual([undefined, undefined, undefined, undefined]);
});

test('R is read in the block that RSET has chosen', async () => {
  const rig = new ApiRig('cpu: { devices: { ZR: 65536 } }', 'RSET(TRUE, 1);');
  rig.gateway.set('ZR0', 1);
  rig.gateway.set('ZR32768', 2);
  rig.gateway.machine.wait(5000);
  expect(valuesOf(await rig.readings('R0', 'ZR0'))).toEqual([2, 1]);
});

test('names past the size of one read get an error, and smaller ones after them a value', async () => {
  const readings = await new ApiRig().readings('D0:string', 'D1:string', 'D2:string', 'D0');
  expect(valuesOf(readings)).toEqual(['', '', undefined, 0]);
  expect(readings[2].error).toMatch(/D2:string does not fit/);
});

test('a write is all or nothing, and each is logged with the operator', async () => {
  const rig = new ApiRig();
  expect(await rig.ask('write', { values: { D0: 1, D1: 70000 } })).toMatchObject({
    status: 409,
    json: { error: { code: 'refused', message: expect.stringContaining('D1 holds a whole number') } },
  });
  expect(rig.gateway.get('D0')).toBe(0);
  expect(rig.gateway.logged.splice(0)).toEqual([expect.stringContaining(`${OPERATOR} was refused /api/v1/write`)]);
  const many = Array.from({ length: 30 }, (_, at) => at);
  for (const D0 of many) await rig.ask('write', { values: { D0 } });
  expect(rig.gateway.logged).toEqual(many.map((value) => `${OPERATOR} wrote D0 = ${value}`));
});

test.each([
  ['write', null, /expected object/],
  ['write', { values: {} }, /^values: expected 1 to 1000/],
  ['write', { values: { D0: null } }, /^values\.D0: expected a text/],
  ['force', { values: { Y0: 1 }, owned: true }, /owned/],
  ['unforce', { names: 'Y0' }, /^names: expected a list/],
  ['mode', { mode: 'go' }, /^mode: .*"run"/],
  ['rejoin', {}, /^module: /],
  ['values', undefined, /^name: expected at least one/],
])('%s with %j is a bad request', async (path, body, message) => {
  const { status, json } = await new ApiRig().ask(path, body);
  expect([status, json]).toEqual([400, { error: { code: 'bad-request', message: expect.stringMatching(message) } }]);
});
