import type { z } from 'zod';
import { boardNames, loadBoard, type Board } from '../../boards/board';
import { INTERFACES } from '../../boards/interfaces';
import { findLine, whyNoLine } from '../../boards/lines';
import { PULLS } from '../../drivers/gpio/settings';
import type { Diagnostics } from '../../runtime/diagnostics';
import { foldName } from '../../runtime/language/syntax';
import { Claims } from './claims';
import type { FileDiagnostics } from './file-diagnostics';
import type { ProjectFile } from './schema';
import { isFile } from './sections/board';
import type { PinEntry } from './sections/gpio';
import { plainDevice } from './sections/ranges';
import { pathOf } from './sources';
import { chosen, flag, keys, list, listed, table, text, word } from './yaml/fields';
import { formatVersion, readYamlFile } from './yaml/file';
import { entriesOf, part, type Placed } from './yaml/place';

const terminalSchema = keys({
  line: text('a line, such as GPIO17'),
  direction: word(['input', 'output']),
  invert: flag.optional(),
  pull: word(PULLS).optional(),
});

const boardFileSchema = keys({
  format: formatVersion,
  title: text('a title').optional(),
  model: chosen(() => word(['auto', ...boardNames()])).optional(),
  interfaces_off: list(word(INTERFACES)).optional(),
  terminals: table('IN1: {line: GPIO17, direction: input}', terminalSchema),
});

/** What is left to show of a user's board file, once its terminals have been turned into lines. */
export interface BoardFile {
  readonly title: string;
  /** The name of each terminal, by its line. */
  readonly terminals: ReadonlyMap<string, string>;
}

type Terminal = z.output<typeof terminalSchema> & { readonly name: string };

/** Gives the project as it would be written without its board file: on the file's model, with lines for terminals. */
export function applyBoardFile(
  project: Placed<ProjectFile> | undefined,
  diagnostics: FileDiagnostics,
  encoding: string | undefined,
): { project: Placed<ProjectFile> | undefined; boardFile?: BoardFile } {
  const named = part(project, 'board');
  if (!project || !named || !isFile(named.value)) return { project };
  const before = diagnostics.all.length;
  const file = readYamlFile(pathOf(named), boardFileSchema, diagnostics, encoding, named.place.span);
  const { title = named.value, model = 'auto', interfaces_off: off = [] } = file?.value ?? {};
  const board = loadBoard(model);
  const terminals = readTerminals(part(file, 'terminals'), board, diagnostics);
  // After a mistake in the board file, a pin's terminal may only seem to be missing.
  const faulty = diagnostics.hasErrorsSince(before);
  const pinDiagnostics = faulty ? diagnostics.fresh() : diagnostics;
  const section = part(project, 'gpio');
  const pins = entriesOf(part(section, 'pins')).map(
    (pin) => [pin.key, wire(pin, terminals, board, pinDiagnostics)] as const,
  );
  const gpio = section && {
    ...section.value,
    interfaces_off: [...off, ...(section.value.interfaces_off ?? [])],
    pins: new Map(pins),
  };
  return {
    project: { place: project.place, value: { ...project.value, board: model, gpio } },
    boardFile: { title, terminals: new Map(terminals.map(({ line, name }) => [line, name])) },
  };
}

function readTerminals(
  terminals: Placed<z.output<typeof boardFileSchema>['terminals']> | undefined,
  board: Board,
  diagnostics: Diagnostics,
): Terminal[] {
  const claims = new Claims(diagnostics);
  return entriesOf(terminals).flatMap(({ key: name, value, place }) => {
    const line = findLine(board, value.line);
    if (findLine(board, name)) {
      place.report(diagnostics, 'conflict', 'this name already means a line of the header.', place.keySpan);
    } else if (!line) place.at('line').report(diagnostics, 'invalid-value', whyNoLine(board, value.line));
    else if (claims.claim(line.name, place.at('line'))) return { ...value, name, line: line.name };
    return [];
  });
}

/** A terminal's wiring holds whether the pin names the terminal or its line. */
function wire(
  { key, value, place }: Placed<PinEntry> & { readonly key: string },
  terminals: readonly Terminal[],
  board: Board,
  diagnostics: Diagnostics,
): PinEntry | undefined {
  const written = place.at('line');
  const direct = findLine(board, value.line)?.name;
  const terminal = terminals.find(({ name, line }) => line === direct || foldName(name) === foldName(value.line));
  if (!terminal) {
    if (direct) return value;
    const names = terminals.map(({ name }) => name);
    const others = names.length > 0 ? ` Its terminals are ${listed(names, 'and')}.` : '';
    written.report(diagnostics, 'invalid-value', whyNoLine(board, value.line) + others);
    return undefined;
  }
  const { name, line, direction } = terminal;
  const [right, wrong] = direction === 'input' ? ['an X', 'Y'] : ['a Y', 'X'];
  if (plainDevice(key)?.device === wrong) {
    written.report(diagnostics, 'invalid-value', `${name} (${line}) is an ${direction}, so it takes ${right}.`);
  }
  return { ...value, line, invert: value.invert ?? terminal.invert, pull: value.pull ?? terminal.pull };
}
