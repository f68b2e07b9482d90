import { isUtf8 } from 'node:buffer';
import { z } from 'zod';
import { reasonOf } from '../../drivers/errors';
import { foldName } from '../../runtime/language/syntax';
import type { Point } from '../../runtime/points/point';
import { parseValue } from '../../runtime/points/values';
import type { Gateway } from '../interface/gateway';
import { topicLevel, type MqttSettings } from '../project/server-settings/mqtt';
import type { Incoming } from './connection';
import type { Topics } from './topics';

const SOURCE = 'an MQTT client';
const MOST_UNDER_WAY = 64;
const LONGEST_ERROR = 300;

const id = z.union([z.string().max(100), z.number()]).optional();
const value = z.union([z.string(), z.number(), z.boolean()]);
const commandSchema = z.strictObject({
  id,
  expires: z.iso.datetime({ offset: true }).optional(),
  values: z.record(z.string(), value),
});
const FORM = '{"values": {"NAME": VALUE}}, with an optional "id", and "expires" as a time with its zone';

export interface Reply {
  readonly id?: string | number;
  /** For a command to the topic of one device. */
  readonly name?: string;
  readonly ok: boolean;
  readonly error?: string;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Carries out what comes to the `set` topics. */
export class Commands {
  private underWay = 0;

  constructor(
    private readonly gateway: Gateway,
    private readonly settings: Pick<MqttSettings, 'write' | 'maxDelayUs'>,
    private readonly topics: Topics,
  ) {}

  /** Never rejects. Gives no reply to the empty message that clears a retained one. */
  async handle(message: Incoming): Promise<Reply | undefined> {
    const { topic, payload } = message;
    if (payload.length === 0) return undefined;
    const name = topic === this.topics.set ? undefined : this.nameAt(topic.slice(this.topics.set.length + 1));
    const json = name === undefined ? parseJson(String(payload)) : undefined;
    const about = { id: z.object({ id }).safeParse(json).data?.id, name };
    this.underWay++;
    try {
      this.admit(message);
      const values = name === undefined ? valuesIn(json) : [[name, String(payload)]];
      await this.gateway.write(
        values.map(([each, text]) => this.permitted(each, text)),
        SOURCE,
      );
      return { ...about, ok: true };
    } catch (cause) {
      const error = reasonOf(cause).slice(0, LONGEST_ERROR);
      this.gateway.audit.refusals.record(SOURCE, () => `${SOURCE} could not write: ${error}`);
      return { ...about, ok: false, error };
    } finally {
      this.underWay--;
    }
  }

  private nameAt(level: string): string {
    const listed = this.settings.write.find(({ name }) => foldName(topicLevel(name)) === foldName(level));
    return listed?.name ?? level.slice(0, LONGEST_ERROR);
  }

  private admit({ retained, delayMs, payload }: Incoming): void {
    if (retained) throw new Error('a retained command is never carried out');
    if (delayMs * 1000 > this.settings.maxDelayUs) throw new Error('the command may be older than max_delay');
    if (this.underWay > MOST_UNDER_WAY) throw new Error('too many commands are waiting');
    if (!isUtf8(payload)) throw new Error('the command is not UTF-8 text');
  }

  private permitted(name: string, text: string): [Point, string] {
    const entry = this.settings.write.find((each) => foldName(each.name) === foldName(name));
    if (!entry) throw new Error(`${name} is not listed in servers.mqtt.write`);
    const point = this.gateway.point(entry.device);
    const { min = -Infinity, max = Infinity } = entry;
    // As the program will see it: 65535 in a word is -1. A limit is rounded as the value is.
    const stored = parseValue(point, text);
    const round = point.type.kind === 'REAL' ? Math.fround : Number;
    if (typeof stored === 'number' && round(stored) < round(min)) throw new Error(`${name} is at least ${min}`);
    if (typeof stored === 'number' && round(stored) > round(max)) throw new Error(`${name} is at most ${max}`);
    return [point, text];
  }
}

function valuesIn(json: unknown): string[][] {
  const command = commandSchema.safeParse(json).data;
  const values = Object.entries(command?.values ?? {});
  if (!command || values.length === 0) throw new Error(`expected ${FORM}`);
  if (command.expires !== undefined && Date.parse(command.expires) < Date.now())
    throw new Error(`the command expired at ${command.expires}`);
  return values.map(([name, each]) => [name, String(each)]);
}
