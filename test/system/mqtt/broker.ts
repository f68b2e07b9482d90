import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { connectAsync, type IClientOptions, type MqttClient } from 'mqtt';
import { freePorts } from '../../../bench/support/free-ports';
import { temporaryProject, waitFor } from '../../support/gateway';

export const PASSWORD = 'correct horse';

/** Mosquitto on loopback. It wants TLS, a client certificate and the user `plc`. `NAME.pem` is signed by itself. */
export class Broker {
  readonly dir = temporaryProject();
  port = 0;
  private child: ChildProcess | undefined;
  private readonly clients: MqttClient[] = [];

  constructor() {
    const run = (file: string, args: string[]) => execFileSync(file, args, { cwd: this.dir, stdio: 'pipe' });
    for (const name of ['broker', 'client']) {
      const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
      run(
        'openssl',
        `req -x509 ${key} -out ${name}.pem -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`.split(' '),
      );
    }
    run('mosquitto_passwd', ['-c', '-b', 'passwords', 'plc', PASSWORD]);
  }

  /** With `persistence`, retained messages and sessions outlast it. */
  async start(persistence: boolean) {
    this.port ||= (await freePorts(1))[0];
    writeFileSync(
      join(this.dir, 'conf'),
      `user ${userInfo().username}
persistence ${persistence}
password_file passwords
listener ${this.port} 127.0.0.1
cafile client.pem
certfile broker.pem
keyfile broker.key
require_certificate true
`,
    );
    let log = '';
    this.child = spawn('/usr/sbin/mosquitto', ['-c', 'conf'], { cwd: this.dir });
    this.child.stderr.on('data', (text) => (log += text));
    await waitFor(
      () => / running/.test(log),
      () => `Mosquitto:\n${log}`,
    );
  }

  async connect(options: IClientOptions = {}) {
    const [ca, cert, key] = ['broker.pem', 'client.pem', 'client.key'].map((name) =>
      readFileSync(join(this.dir, name)),
    );
    const login = { username: 'plc', password: PASSWORD, ca, cert, key, reconnectPeriod: 0, ...options };
    const client = await connectAsync(`mqtts://127.0.0.1:${this.port}`, login);
    this.clients.push(client.on('error', () => {}));
    return client;
  }

  /** A client that keeps what comes to each topic under `plant/`. */
  async watch() {
    const client = await this.connect();
    const seen: Record<string, ReturnType<typeof JSON.parse>[]> = {};
    client.on('message', (topic, payload) => (seen[topic.slice(6)] ??= []).push(JSON.parse(String(payload))));
    await client.subscribeAsync('plant/#');
    const last = (topic: string) => seen[topic]?.at(-1);
    const send = (topic: string, text: string, retain = false) =>
      client.publishAsync(`plant/${topic}`, text, { qos: 1, retain });
    return { seen, last, send };
  }

  async stop() {
    for (const client of this.clients.splice(0)) client.end(true);
    if (this.child?.kill()) await once(this.child, 'close');
    this.child = undefined;
  }
}
