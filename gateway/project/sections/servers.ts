import type { z } from 'zod';
import { keys } from '../yaml/fields';
import { part, type Placed } from '../yaml/place';
import { modbusServerKind } from './modbus-server';
import { mqttKind } from './mqtt';
import { mcServerKind } from './mc-server';
import type { ServerContext, ServerKind } from './server-keys';
import { webServerKind } from './web-server';

/** By its key under `servers:`. Its service goes in gateway/live/services.ts. */
const SERVER_KINDS = {
  mc: mcServerKind,
  modbus: modbusServerKind,
  mqtt: mqttKind,
  web: webServerKind,
} satisfies Record<string, ServerKind<unknown, unknown>>;

type Kinds = typeof SERVER_KINDS;

/** The servers that a project turns on. */
export type Servers = { readonly [Key in keyof Kinds]?: ReturnType<Kinds[Key]['read']> };

const kinds = Object.entries<ServerKind<unknown, unknown>>(SERVER_KINDS);

export const serversSchema: z.ZodType<Record<string, unknown>> = keys(
  Object.fromEntries(kinds.map(([key, { schema }]) => [key, schema.optional()])),
);

export function readServers(section: Placed<Record<string, unknown>> | undefined, context: ServerContext): Servers {
  return Object.fromEntries(
    kinds.flatMap(([key, kind]) => {
      const written = part(section, key);
      return written ? [[key, kind.read(written, context)]] : [];
    }),
  );
}
