// The parts that schemas are made of. They read `Data`, in which every scalar is still text.
import { z } from 'zod';
import { formatDuration, parseDuration } from '../../../runtime/duration';
import { foldName } from '../../../runtime/language/syntax';
import { parseNumber, parseTruth } from '../../../runtime/points/values';
import { didYouMean } from '../../../runtime/suggest';
import { NOTHING, shownAs, type JsonSchema } from './json-schema';

const SCALAR_TYPES = ['string', 'number', 'boolean'];

export function listed(names: readonly string[], last = 'or'): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} ${last} ${names.at(-1)}`;
}

/** A scalar that `read` gives a meaning, or nothing when it has none. `expected` completes "expected ...". */
export function scalar<Value>(
  expected: string,
  read: (text: string) => Value | undefined,
  hint: (text: string) => string = () => '',
  form: JsonSchema = { type: SCALAR_TYPES },
): z.ZodType<Value> {
  const schema = z.string({ error: expected }).transform((text, context) => {
    const value = read(text.trim());
    if (value !== undefined) return value;
    const found = text.trim() === '' ? 'but it is empty' : `not ${text.trim()}`;
    context.addIssue({ code: 'custom', message: `expected ${expected}, ${found}.${hint(text.trim())}` });
    return z.NEVER;
  });
  return shownAs(schema, () => ({ description: expected, ...form }));
}

export function text(expected: string): z.ZodType<string> {
  return scalar(expected, (value) => value || undefined);
}

/** Text with its spaces, which may also be empty. */
export function verbatim(expected: string): z.ZodType<string> {
  return shownAs(z.string({ error: expected }), () => ({ description: expected, type: [...SCALAR_TYPES, 'null'] }));
}

/** One of these words, in any letter case. */
export function word<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  return scalar(
    listed(words),
    (value) => words.find((each) => foldName(each) === foldName(value)),
    (value) => didYouMean(value, words),
    { enum: words.flatMap((each) => (/^(\d+|true|false)$/.test(each) ? [JSON.parse(each) as unknown, each] : each)) },
  );
}

export const flag = scalar(
  'true or false',
  (value) => {
    const truth = parseTruth(value) ?? parseNumber(value);
    return truth === 0 || truth === 1 ? truth === 1 : undefined;
  },
  undefined,
  { enum: [true, false, 'on', 'off', 'yes', 'no', 1, 0] },
);

export function integer(min: number, max: number): z.ZodType<number> {
  return scalar(
    `a whole number from ${min} to ${max}`,
    (value) => {
      const number = parseNumber(value) ?? NaN;
      return Number.isInteger(number) && number >= min && number <= max ? number : undefined;
    },
    undefined,
    { type: ['integer', 'string'], minimum: min, maximum: max, pattern: '[0-9]|^[Hh]' },
  );
}

export interface DurationLimits {
  readonly minUs: number;
  readonly maxUs: number;
  readonly stepUs?: number;
  /** Words that stand for a number of microseconds. */
  readonly words?: Readonly<Record<string, number>>;
}

/** Gives microseconds. */
export function duration({ minUs, maxUs, stepUs = 1, words = {} }: DurationLimits): z.ZodType<number> {
  const steps = stepUs === 1 ? '' : ` in steps of ${formatDuration(stepUs)}`;
  const named = new Map(Object.entries(words));
  return scalar(
    listed([`a duration from ${formatDuration(minUs)} to ${formatDuration(maxUs)}${steps}`, ...named.keys()]),
    (value) => {
      const us = parseDuration(value) ?? NaN;
      return named.get(value.toLowerCase()) ?? (us >= minUs && us <= maxUs && us % stepUs === 0 ? us : undefined);
    },
    (value) => (/^[\d.]+$/.test(value) ? ` Add a unit, as in ${value}ms.` : didYouMean(value, named.keys())),
    { anyOf: [{ type: 'string', pattern: '^[0-9.]+ *([uµμm]?s|min|h)$' }, { enum: [0, ...named.keys()] }] },
  );
}

export function refused(message: string): z.ZodType<never> {
  return shownAs(
    z.custom<never>(() => false, { error: message }),
    () => NOTHING,
  );
}

const isBlank = (data: unknown): boolean => typeof data === 'string' && /^(|~|null)$/i.test(data);

/** These keys and no others, in any letter case. A lone scalar is the value of `shorthand`. */
export function keys<Shape extends z.ZodRawShape>(
  shape: Shape,
  shorthand?: keyof Shape & string,
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const known = Object.keys(shape);
  const byFoldedName = new Map(known.map((key) => [foldName(key), key]));
  const toObject = (data: unknown): unknown => {
    if (isBlank(data)) return {};
    if (typeof data === 'string' && shorthand !== undefined) return { [shorthand]: data };
    if (!(data instanceof Map)) return data;
    const entries = [...(data as Map<string, unknown>)].filter(([, value]) => value !== undefined);
    return Object.fromEntries(entries.map(([key, value]) => [byFoldedName.get(foldName(key)) ?? key, value]));
  };
  const error = ({ code }: { code?: string }): string =>
    code === 'unrecognized_keys' ? known.join(' ') : `keys and values, such as ${known[0]}: ...`;
  return shownAs(z.preprocess(toObject, z.strictObject(shape, { error })), ({ inline }) => {
    const forms = known.map((key) => [key, inline(shape[key])] as const);
    const required = known.filter((key) => !z.safeParse(shape[key], undefined).success);
    const object = {
      type: required.length > 0 ? 'object' : ['object', 'null'],
      properties: Object.fromEntries(forms.filter(([, form]) => form !== NOTHING)),
      required,
      additionalProperties: false,
    };
    return shorthand === undefined ? object : { anyOf: [object, inline(shape[shorthand])] };
  });
}

/** A lone value is a list of one. An item that was refused is left undefined, so the rest keep their indexes. */
export function list<Item>(item: z.ZodType<Item>): z.ZodType<(Item | undefined)[]> {
  const toArray = (data: unknown): unknown =>
    isBlank(data) ? [] : data === undefined || Array.isArray(data) ? data : [data];
  return shownAs(z.preprocess(toArray, z.array(item.optional(), { error: 'a list' })), ({ reference }) => ({
    anyOf: [{ type: ['array', 'null'], items: reference(item) }, reference(item)],
  }));
}

/** Values under names of the user's choosing. */
export function table<Item>(example: string, item: z.ZodType<Item>): z.ZodType<Map<string, Item | undefined>> {
  const error = `names and values, such as ${example}`;
  const schema = z.preprocess(
    (data) => (isBlank(data) ? new Map() : data),
    z.map(z.string(), item.optional(), { error }),
  );
  return shownAs(schema, ({ inline }) => ({
    description: error,
    type: ['object', 'null'],
    additionalProperties: inline(item),
  }));
}

/**
 * Lets the data choose its schema, so that a mistake is reported against the one that was meant.
 * `among` lists the choices for editors, which otherwise accept anything here.
 */
export function chosen<Value>(
  choose: (data: unknown) => z.ZodType<Value>,
  among?: () => readonly z.ZodType[],
): z.ZodType<Value> {
  const schema = z.unknown().transform((data, context) => {
    const result = choose(data).safeParse(data);
    if (result.success) return result.data;
    context.issues.push(...(result.error.issues as z.core.$ZodRawIssue[]));
    return z.NEVER;
  });
  return shownAs(schema, ({ inline }) => (among ? { anyOf: among().map(inline) } : {}));
}

/** The value under `key`, in any letter case, where `data` has keys at all. */
export function valueAt(data: unknown, key: string): unknown {
  if (!(data instanceof Map)) return undefined;
  return [...(data as Map<string, unknown>)].find(([name]) => foldName(name) === foldName(key))?.[1];
}
