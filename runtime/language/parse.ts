import type { Diagnostics } from '../diagnostics';
import { attempt, Findings } from './findings';
import { parseTable } from './gx/table';
import { parseList } from './list/text';
import { parseStructuredText } from './st/unit';
import type { SourceUnit } from './syntax';

export interface SourceText {
  readonly file: string;
  readonly text: string;
}

export type SourceFormat = 'st' | 'list' | 'csv';

const FORMATS = new Map<string, SourceFormat>([
  ['.st', 'st'],
  ['.iecst', 'st'],
  ['.il', 'list'],
  ['.txt', 'list'],
  ['.csv', 'csv'],
  ['.tsv', 'csv'],
]);
const PARSERS = { st: parseStructuredText, list: parseList, csv: parseTable };

export function formatOf(fileName: string): SourceFormat | undefined {
  return FORMATS.get(fileName.slice(fileName.lastIndexOf('.')).toLowerCase());
}

/** Drops a byte-order mark and the end-of-file mark of DOS, and makes every line end `\n`. */
export function normaliseText(text: string): string {
  const unmarked = text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
  return unmarked.replace(/\r\r?\n|\r/g, '\n');
}

/**
 * Never throws: after an error the unit holds what could be read.
 * Label, structure and comment tables have no body, nor has Structured Text that only declares.
 */
export function parseSource(source: SourceText, format: SourceFormat, diagnostics: Diagnostics): SourceUnit {
  const { file, text } = source;
  const parsed = attempt(() => PARSERS[format](normaliseText(text), new Findings(file, diagnostics)));
  return parsed && !(parsed instanceof Map) ? parsed : { file, types: [], routines: [], variables: [] };
}

/** Reads a comment table into a map from the device, in upper case, to its comment. */
export function parseComments(source: SourceText, diagnostics: Diagnostics): Map<string, string> {
  const findings = new Findings(source.file, diagnostics);
  const comments = attempt(() => {
    const table = parseTable(normaliseText(source.text), findings);
    if (table instanceof Map) return table;
    const holds = table.body ? 'a ladder' : 'labels';
    return findings.abandon(findings.span(1, 1, 1), `This file holds ${holds}, not device comments.`);
  });
  return comments ?? new Map();
}
