import { BASIC } from './basic';
import { BITS } from './bits';
import { BUFFER_MEMORY } from './buffer-memory';
import { CLOCK } from './clock';
import { CONTROL } from './control';
import { CONVERSION } from './conversion';
import { DATA } from './data';
import type { Declaration } from './declaration';
import { FLOW } from './flow';
import { LINKS } from './links';
import { MACHINE } from './machine';
import { MATHS } from './maths';
import { PULSE } from './pulse';
import { ROUTING } from './routing';
import { SEQUENCE } from './sequence';
import { SHARED_MEMORY } from './shared-memory';
import { STRINGS } from './strings';
import { SURROUNDINGS } from './surroundings';
import { TABLES } from './tables';
import { TRANSFERS } from './transfers';
import { UNSUPPORTED } from './unsupported';

/** One way to write an instruction: MOV and MOVP are two forms of one declaration. */
export interface Form {
  /** The list spelling. */
  readonly name: string;
  readonly st: readonly string[];
  /** Whether this is the P form. */
  readonly pulse: boolean;
  readonly declaration: Declaration;
  /** Names the declaration among a compiled module's imports. */
  readonly key: string;
}

export const DECLARATIONS: readonly Declaration[] = [
  ...SEQUENCE,
  ...BASIC,
  ...FLOW,
  ...PULSE,
  ...BUFFER_MEMORY,
  ...CONVERSION,
  ...CONTROL,
  ...MACHINE,
  ...BITS,
  ...DATA,
  ...TABLES,
  ...STRINGS,
  ...MATHS,
  ...CLOCK,
  ...SURROUNDINGS,
  ...ROUTING,
  ...LINKS,
  ...SHARED_MEMORY,
  ...TRANSFERS,
];

function stSpelling(name: string): string[] {
  const spelling = name.replaceAll('.', '_');
  return /^\$?\w+$/.test(spelling) ? [spelling] : [];
}

const withP = (name: string): string => (/^[SDGJZ][._]/.test(name) ? `${name[0]}P${name.slice(1)}` : `${name}P`);

function formsOf(declaration: Declaration, index: number): Form[] {
  const { name, pulse } = declaration;
  const plain = { name, st: declaration.st ?? stSpelling(name), pulse: false, declaration, key: `${name}#${index}` };
  if (!pulse) return [plain];
  if (pulse === true) return [plain, { ...plain, name: withP(name), st: plain.st.map(withP), pulse: true }];
  return [plain, { ...plain, name: pulse.name, st: pulse.st ?? stSpelling(pulse.name), pulse: true }];
}

export const FORMS: readonly Form[] = DECLARATIONS.flatMap(formsOf);

function indexBy(spellings: (form: Form) => readonly string[]): ReadonlyMap<string, readonly Form[]> {
  const index = new Map<string, Form[]>();
  for (const form of [...FORMS, ...UNSUPPORTED.flatMap(formsOf)])
    for (const name of spellings(form)) index.set(name, [...(index.get(name) ?? []), form]);
  return index;
}

/** The forms that share each spelling. The number and the types of the operands choose among them. */
export const LIST_FORMS = indexBy((form) => (form.declaration.list === false ? [] : [form.name]));
export const ST_FORMS = indexBy((form) => form.st);
