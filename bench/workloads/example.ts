import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { request } from '../../gateway/control/client';
import type { BenchGateway } from '../support/gateway';

export const EXAMPLE = join(__dirname, '../../../examples/bottling');
const PRESS_MS = 200;

export function exampleFiles(): Record<string, string> {
  const names = readdirSync(EXAMPLE, { withFileTypes: true }).flatMap((entry) => (entry.isFile() ? entry.name : []));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(EXAMPLE, name), 'utf8')]));
}

/** Presses the Start button. */
export async function startLine({ dir }: BenchGateway): Promise<void> {
  for (const level of ['0', '1', '0']) {
    await request(dir, 'write', { values: [['StartButton', level]] });
    await sleep(PRESS_MS);
  }
}
