import { contactedStations } from '../../../gateway/links/contacted';
import { FileDiagnostics } from '../../../gateway/project/file-diagnostics';
import { loadProject } from '../../../gateway/project/load';
import { outputMapOf } from '../../../gateway/safe-outputs/output-map';
import { readRack } from '../../../gateway/web/api/rack-view';
import type { ModuleBusSide } from '../../../runtime/memory/module-image';
import { cleanUp, temporaryProject } from '../../support/gateway';
import { FIELD, LINE, LINKS } from '../../support/links';
import { powerOn, scenario } from '../../support/scenario';

afterAll(cleanUp);

describe('link refresh', () => {
  scenario('a lost station is flagged and cleared, and rejoins with what it holds', {
    links: LINKS,
    list: 'LD SM400\nMOV K9 W10',
    steps: [
      { set: { X1060: 1, M2000: 1, W1060: 5, X1080: 1, W1070: 6, B20: 1, W11: 7 } },
      { scan: 1 },
      { expect: { M900: 1, SB0B0: 0, SB2B0: 0, SW40: 2, SW42: 0, SW240: 6, SW242: 1 } },
      ...['net2-4', 'net2-120', 'press'].map((disconnect) => ({ disconnect })),
      { scan: 1 },
      { expect: { X1060: 0, M2000: 0, W1060: 0, X1080: 1, W1070: 6, B20: 0, W11: 0 } },
      { expect: { M900: 0, SB0B0: 1, SW0B0: 8, SW0B7: 0x80, SB2B0: 1, SW2B0: [0, 1] } },
      ...['net2-4', 'press'].map((reconnect) => ({ reconnect })),
      { scan: 1 },
      { expect: { X1060: 1, M2000: 1, W1060: 5, B20: 1, W11: 7, SB0B0: 1, SW0B0: 0, SB2B0: 0, SW2B1: 0 } },
    ],
  });

  scenario('on_loss: stop stops the CPU, and RY goes safe', {
    links: [FIELD, { ...LINE, stations: [LINE.stations[0], { station: 2, on_loss: 'stop' }] }],
    list: 'LD SM400\nOUT Y1060',
    steps: [
      { scan: 1 },
      { expect: { Y1060: 1 } },
      { disconnect: 'net6-2' },
      { wait: '2ms' },
      { expect: { SD0: 1412, Y1060: 0 } },
    ],
  });

  /** The first value of each of station 4's outputs, as its poller would send them. */
  function start(st: string) {
    const plc = powerOn({ links: LINKS, st });
    const bus: ModuleBusSide = plc.machine['modules'][0];
    return { plc, bus, sent: () => bus.takeOutputs().map(({ values }) => values[0]) };
  }
  const SAFE = [0, 1, 50, 0];

  test('RY and RWw are safe before the first scan and after an error, whatever devices they come from', () => {
    const { plc, sent } = start('Y1060 := TRUE; W1160 := 7; W1200 := 8; S_ZCOM_J(M0, 99);');
    expect(sent()).toEqual(SAFE);
    plc.scan();
    expect(sent()).toEqual([1, 0, 7, 8]);
    plc.set({ M0: 1 }).scan();
    expect(sent()).toEqual(SAFE);
    expect(plc.get('W1160')).toBe(7);
  });

  test('S.ZCOM hands the outputs to the poller in mid-scan', () => {
    const { plc, sent } = start('Y1060 := TRUE; W1160 := 7; S_ZCOM_J(M0, 2); Y1060 := FALSE; W1160 := 8;');
    plc.scan().set({ M0: 1 });
    let midScan;
    plc.machine['controller'].io.witness = { inputs() {}, outputs() {}, refreshed: () => (midScan = sent()) };
    plc.scan();
    expect(midScan).toEqual([1, 0, 7, 0]);
    expect(sent()).toEqual([0, 0, 8, 0]);
  });
});

const HEAD = `format: 1
programs: [main.st]
cpu: {local: [D500-D509]}
buses: {plant: {type: modbus-tcp, host: 127.0.0.1}}
modules: [{name: near, at: X20}]
`;
const SERVER = 'servers: {mc: {port: 5007}}\n';

function load(links: string, server = SERVER) {
  const diagnostics = new FileDiagnostics();
  const dir = temporaryProject({ 'rungate.yaml': `${HEAD}${server}links: ${links}`, 'main.st': 'D0 := 1;' });
  const project = loadProject(dir, diagnostics);
  return { project, messages: diagnostics.sorted().map(({ message }) => message) };
}

const field = (...stations: string[]) =>
  `{network: 2, at: X80, stations: [${stations.map((keys, at) => `{station: ${at + 1}, bus: plant, ${keys}}`).join()}]}`;
const line = (other: string) =>
  `{network: 1, at: XA0, self: 1, stations: [{station: 1, b: B0-B1F, w: W0-WF}, {${other}}]}`;
const PEER = 'station: 2, url: "mc://127.0.0.1:5008"';

describe('the links section', () => {
  test.each([
    [line(`${PEER}, w: WF-W1F`), 'WF is already taken by links'],
    [line(`${PEER}, b: B10-B2F`), 'B10 is already taken'],
    [line(`${PEER}, b: B20-B27`), 'whole groups of 16'],
    [line(`${PEER}, w: D0-D9`), 'only W can stand here'],
    [line(`${PEER}, w: W1FFF-W2000`), 'runs past W1FFF'],
    [line(`${PEER}, w: W100-W4BC, b: B20-B2F`), 'This one has 958 in 2'],
    [line(`${PEER}, poll: 1s`), 'must be longer than poll'],
    [line(`${PEER}, online: B0`), 'B0 is already taken'],
    [line(`${PEER}, online: SB0B0`), 'SBB0 is already taken'],
    [line(`${PEER}, name: near`), 'the module name near is already taken'],
    [line('station: 2'), 'needs its address'],
    [line('station: 1'), 'station 1 of link network 1 is already taken'],
    [
      line(PEER).replace('{station: 1', `{url: "mc://127.0.0.1:5009", station: 3`),
      'station 1 is not among the stations',
    ],
    [line(PEER).replace('self: 1, ', ''), 'self'],
    [line(PEER).replace('XA0', 'X10'), 'the slot at X20 is already taken'],
    [`[${line(PEER)}, ${field('rwr: {to: W8, input: 0}')}]`, 'W8 is already taken'],
    [`[${line(PEER)}, ${'{network: 1, at: X80, stations: []}'}]`, 'link network 1 is already taken'],
    [field('rx: {to: X100-X107, discrete: 0}', 'rx: {to: X107-X10F, discrete: 0}'), 'X107 is already taken'],
    [field('ry: {from: Y100, coil: 3}', 'ry: {from: Y101, coil: 3}'), 'coil 3 of unit 1 on plant is already taken'],
    [field('rx: {to: X28, discrete: 0}'), 'the slot at X20 is already taken'],
    [field('rx: {to: Y100, discrete: 0}'), 'only X, M, L or B'],
    [field('ry: Y100-Y10F'), 'needs exactly one of coil'],
    [field('ry: {from: Y100, coil: 0, safe: 2}'), 'is 0 or 1'],
    [field('rww: {from: D0-D2, holding: 0, word_order: low-first}'), 'must be even'],
    [field('rwr: {to: D490-D500, input: 0}'), 'D500 is a local device'],
    [field('unit: 2'), 'at least one of rx'],
    [field('rx: X100').replace('bus: plant, ', ''), 'needs a bus'],
  ])('refuses %s', (links, message) => {
    expect(load(links)).toEqual({ project: undefined, messages: [expect.stringContaining(message)] });
  });

  test('warns when the other stations cannot read this one', () => {
    expect(load(line(`${PEER}, w: W100-W4BC`)).messages).toEqual([]);
    for (const server of ['', 'servers: {mc: {transport: udp}}\n'])
      expect(load(line(PEER), server).messages).toEqual([expect.stringContaining('Add servers.mc')]);
  });

  test('a simulation contacts only stations on loopback', () => {
    const { project } = load(line(`${PEER}}, {station: 3, url: "mc://192.0.2.1:5007"`));
    const names = (simulated) => contactedStations(project, simulated).map(({ name }) => name);
    expect([names(true), names(false)]).toEqual([['net1-2'], ['net1-2', 'net1-3']]);
  });

  test('safe-outputs and the monitor know a station', () => {
    const { project } = load(
      field('rx: {to: X100-X101, discrete: 0}, ry: {from: M8, coil: 0, safe: 1}, rww: {from: R5, holding: 0}'),
    );
    expect(outputMapOf(project).modbusModules.map(({ name }) => name)).toEqual(['net2-1']);
    const gateway = { project, status: () => ({ simulated: false }) };
    expect(readRack({ gateway, revision: 1 }).modules[1]).toMatchObject({
      station: { network: 2, number: 1 },
      points: [{ device: 'X100' }, { device: 'X101' }, { device: 'M8', direction: 'output', safe: 1 }],
      buffer: [{ name: 'ZR5' }],
    });
  });
});
