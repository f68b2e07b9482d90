// The pages of docs/ that are written from the declarations and the table of codes: `npm run docs`.
import { DIAGNOSTIC_CODES } from '../../runtime/diagnostics';
import { DECLARATIONS, FORMS } from '../../runtime/instructions/catalog';
import type { Declaration, OperandSpec } from '../../runtime/instructions/declaration';
import { errorMeaning } from '../../runtime/instructions/error-codes';

const GENERATED = '<!-- Written by `npm run docs`. Do not edit. -->';

/** By the section of the manual at which each starts. */
const HEADINGS: Readonly<Record<string, string>> = {
  '5': 'Contacts, coils and master control',
  '6.1': 'Comparison',
  '6.2': 'Arithmetic',
  '6.3': 'Conversion',
  '6.4': 'Transfer',
  '6.5': 'Jumps, interrupts and refresh',
  '6.8': 'Pulses and machine control',
  '7.1': 'Logic, rotation, shift and bits',
  '7.5': 'Data processing',
  '7.6': 'Loops and subroutines',
  '7.7': 'Tables and buffer memory',
  '7.9': 'Display and diagnosis',
  '7.11': 'Strings',
  '7.12': 'Mathematics',
  '7.13': 'Limits and scaling',
  '7.14': 'File registers',
  '7.15': 'Clock',
  '7.17': 'Program control, files and the rest',
  '8': 'Data link and multiple CPUs',
  '10': 'Transfers between CPUs',
};

const bySection = (one: string, other: string): number => one.localeCompare(other, 'en', { numeric: true });
const code = (text: string): string => `\`${text}\``;
const row = (cells: readonly string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  return [titles, titles.map(() => '---'), ...rows].map(row).join('\n');
}

function describeOperand(name: string, { type, or = [], access, length = 1, block, devices }: OperandSpec): string {
  const size = block ? '[]' : length > 1 ? `[${length}]` : '';
  return `${access === 'read' ? name : `**${name}**`} ${(devices ?? [type, ...or]).join('/')}${size}`;
}

/** Declarations that differ only in name, such as the LD, AND and OR forms of one test, share a row. */
function instructionRows(declarations: readonly Declaration[]): string[][] {
  const rows = new Map<string, { list: string[]; st: string[]; cells: string[] }>();
  for (const declaration of declarations) {
    const { name, operands, listOrder, summary, errors, section } = declaration;
    const [plain, pulse] = FORMS.filter((form) => form.declaration === declaration);
    const described = Object.entries(operands).map(([each, spec]) => describeOperand(each, spec));
    const inLists = listOrder ? `; in a list ${listOrder.join(' ')}` : '';
    const cells = [described.join(', ') + inLists, summary, errors.join(' '), section];
    const entry = rows.get(cells.join()) ?? { list: [], st: [], cells };
    rows.set(cells.join(), entry);
    const spelt = (base: string, withP?: string): string[] =>
      withP === `${base}P` ? [`${base}(P)`] : [base, ...(withP ? [withP] : [])];
    if (declaration.list !== false) entry.list.push(...spelt(name, pulse?.name));
    entry.st.push(...plain.st.flatMap((each, at) => spelt(each, pulse?.st[at])));
  }
  return [...rows.values()].map(({ list, st, cells }) => [
    list.map(code).join(' ') || 'none',
    list.join() === st.join() ? 'same' : st.map(code).join(' ') || 'none',
    ...cells,
  ]);
}

function instructionsPage(): string[] {
  const sorted = DECLARATIONS.toSorted((one, other) => bySection(one.section, other.section));
  const starts = Object.keys(HEADINGS).sort(bySection);
  const startOf = ({ section }: Declaration): string | undefined =>
    starts.findLast((start) => bySection(start, section) <= 0);
  const errors = [...new Set(DECLARATIONS.flatMap((each) => each.errors))].sort((one, other) => one - other);
  return [
    '# Instructions',
    'Operands are in Structured Text order, after the executing condition: `MOV(X0, 5, D0);` is `LD X0`, `MOV K5 D0`.\n' +
      'An operand in **bold** is written. `[]` marks the head of a block, and `[3]` a block of three. `(P)` marks a\n' +
      'second form that runs once, at the rising edge of the condition. Sections are those of the MELSEC-Q/L Structured\n' +
      'Programming Manual (Common Instructions). `rungate instructions --json` gives the same as data.',
    ...starts.flatMap((start) => {
      const rows = instructionRows(sorted.filter((each) => startOf(each) === start));
      const titles = ['List', 'ST', 'Operands', 'Does', 'Errors', 'Section'];
      return rows.length === 0 ? [] : [`## ${HEADINGS[start]}`, table(titles, rows)];
    }),
    '## Operation errors',
    table(
      ['Code', 'Meaning'],
      errors.map((error) => [String(error), errorMeaning(error)]),
    ),
  ];
}

function diagnosticsPage(): string[] {
  return [
    '# Diagnostics',
    '`rungate check` reports the errors and warnings of all files in one run, each with a place and one of these codes.\n' +
      'An error keeps a project from running and makes the exit status 1, or 2 for an unreadable file. A warning does neither.',
    table(
      ['Code', 'Meaning'],
      Object.entries(DIAGNOSTIC_CODES).map(([name, meaning]) => [code(name), meaning]),
    ),
    '## Warnings about programs',
    [
      '- `double-coil` covers OUT, OUTH, PLS, PLF, MC, UDCNT1 and UDCNT2, across programs. Coils in different branches of one IF or CASE pass, as do local devices. Each initial or standby program, function and function block is checked by itself. An assignment counts only when it sets a Y outside any branch or loop, to a value that is neither a constant nor made from that Y.',
      '- `unmapped-io` and the error `pulse-point` need a project. They follow labels and digits, but not index registers or variable subscripts.',
      '- `pulse-limit` counts the places where an instruction is written, not the instances of a function block. With `cpu.pulse: extended` it warns only of constants with which the instruction cannot start.',
      '- `unmapped-io` and `interrupts-disabled` wait until there are no errors.',
      '- A coil or point is reported once. Past 100 warnings of one of these kinds, the rest are counted.',
    ].join('\n'),
  ];
}

/** The text of each page, by its file name. */
export function referencePages(): Record<string, string> {
  const text = (blocks: readonly string[]): string => `${[GENERATED, ...blocks].join('\n\n')}\n`;
  return { 'instructions.md': text(instructionsPage()), 'diagnostics.md': text(diagnosticsPage()) };
}
