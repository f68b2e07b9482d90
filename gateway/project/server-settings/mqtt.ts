/** Where a credential is kept. The settings never hold a password itself. */
export type Secret = { readonly file: string } | { readonly env: string };

export interface Published {
  /** A device or label, as it was written. */
  readonly device: string;
  /** What stands for it in topics. */
  readonly name: string;
  readonly deadband: number;
}

export interface Writable {
  readonly device: string;
  readonly name: string;
  readonly min?: number;
  readonly max?: number;
}

/** `servers.mqtt`, with its defaults filled in. Paths are absolute. */
export interface MqttSettings {
  readonly host: string;
  readonly port: number;
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  readonly username?: string | Secret;
  readonly password?: Secret;
  /** What every topic starts with. Absent: `rungate/` and the project's name. */
  readonly topic?: string;
  /** Absent: the same as the topic. */
  readonly clientId?: string;
  readonly keepaliveUs: number;
  readonly everyUs: number;
  /** The longest that a command may have been on its way from the broker. */
  readonly maxDelayUs: number;
  readonly queue: number;
  readonly publish: readonly Published[];
  readonly write: readonly Writable[];
}

/** Wildcards, the separator, the escape itself, and what makes a broker close the connection. */
const UNFIT = /[+#/%\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu;

/** A name as one level of a topic, with `%2F` for `/` and so on. */
export function topicLevel(name: string): string {
  return name.replace(UNFIT, (character) => Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'));
}

export function isTopicPrefix(text: string): boolean {
  return !text.startsWith('$') && text.split('/').every((level) => level !== '' && topicLevel(level) === level);
}
