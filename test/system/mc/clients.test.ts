import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import McProtocol from 'mcprotocol';
import { frame3E, hex } from '../../gateway/mc-server/station';
import { cleanUp, startGateway, waitFor, type RunningGateway } from '../../support/gateway';

const HOST = '127.0.0.1';
let gateway: RunningGateway;
let port: number;

beforeAll(async () => {
  gateway = await startGateway({
    'rungate.yaml': `format: 1\nboard: sim\nprograms: [main.st]\nservers: {mc: {port: 0, write: true, remote_control: true}}`,
    'main.st': 'D200 := D200 + 1; D201 := D200; Y10 := M1;',
  });
  port = Number((await waitFor(() => /MC protocol server .* UDP port (\d+)/.exec(gateway.stderr)))[1]);
  await gateway.write({ D100: 1234, D101: -2, M1: 1, M3: 1, CN2: 9 });
  await gateway.until({ Y10: 1 });
}, 60_000);
afterAll(cleanUp);

test.each([
  ['1E', false],
  ['1E', true],
  ['3E', false],
  ['3E', true],
])("npm's mcprotocol reads in %s frames, ASCII %s", async (frame, ascii) => {
  const quiet = jest.spyOn(console, 'log').mockImplementation(() => {});
  const client = new McProtocol();
  const options = { host: HOST, port, frame, ascii, octalInputOutput: false };
  try {
    expect(await new Promise((done) => client.initiateConnection(options, done))).toBeUndefined();
    client.addItems(['D100,2', 'M0,4']);
    const [isBad, values] = await new Promise<unknown[]>((done) => client.readAllItems((...result) => done(result)));
    expect(values).toEqual({ 'D100,2': [1234, -2], 'M0,4': [false, true, false, true] });
    expect(isBad).toBe(false);
  } finally {
    client.dropConnection();
    quiet.mockRestore();
  }
});

test('joined frames are answered in order, each from one scan', async () => {
  const socket = connect(port, HOST);
  socket.end(Buffer.concat(Array(200).fill(frame3E('0104 0000 C80000A8 0200'))));
  const replies = Buffer.concat(await socket.toArray());
  expect(replies).toHaveLength(200 * 15);
  for (let at = 0; at < replies.length; at += 15)
    expect(replies.readInt16LE(at + 11)).toBe(replies.readInt16LE(at + 13));
});

test('over UDP, STOP turns the outputs off, and a latch clear needs it', async () => {
  const socket = createSocket('udp4').bind(0, HOST);
  const endCode = async (body: string) => {
    socket.send(frame3E(body), port, HOST);
    return (await once(socket, 'message'))[0].subarray(9, 11);
  };
  try {
    expect(await endCode('0114 0100 00000092 0100 10')).toEqual(hex('0000'));
    expect(await endCode('0510 0000 0100')).toEqual(hex('1340'));
    expect(await endCode('0210 0000 0100')).toEqual(hex('0000'));
    expect(await gateway.read('Y10', 'L0')).toEqual({ Y10: 0, L0: 1 });
    expect(await endCode('0510 0000 0100')).toEqual(hex('0000'));
    expect(await gateway.read('L0', 'D100')).toEqual({ L0: 0, D100: 0 });
    await gateway.untilLogged(/MC protocol client 127.0.0.1 cleared all memory/);
  } finally {
    socket.close();
  }
});
