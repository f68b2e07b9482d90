import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';

/** The build leaves data where it is, so code in dist/boards/ looks back into the package's own boards/. */
export const BOARDS_FOLDER = existsSync(path.join(__dirname, '../package.json'))
  ? __dirname
  : path.join(__dirname, '../../boards');
const EXTENSION = '.yaml';

/** The names of the data files in a folder of boards/, without their extension. */
export function dataNames(folder: string): string[] {
  return readdirSync(path.join(BOARDS_FOLDER, folder))
    .filter((file) => file.endsWith(EXTENSION))
    .map((file) => path.basename(file, EXTENSION))
    .sort();
}

export function dataPath(folder: string, name: string): string {
  return path.join(BOARDS_FOLDER, folder, name + EXTENSION);
}

/** Models share their header and PWM files, and parsing one costs more than the rest of a small project. */
const parsed = new Map<string, unknown>();

export function readData<Data>(folder: string, name: string, schema: z.ZodType<Data>): Data {
  const file = dataPath(folder, name);
  if (!parsed.has(file)) parsed.set(file, parse(readFileSync(file, 'utf8')));
  const result = schema.safeParse(parsed.get(file));
  if (!result.success) throw new Error(`${file} is not valid:\n${z.prettifyError(result.error)}`);
  return result.data;
}
