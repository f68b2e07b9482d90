// Structured Text line by line: cut into pieces for highlighting, with the names of the values that each line uses.
import { Diagnostics, type Span } from '../../../runtime/diagnostics';
import { Findings } from '../../../runtime/language/findings';
import { isKeyword } from '../../../runtime/language/st/keywords';
import { Lexer, type Token } from '../../../runtime/language/st/lexer';
import { foldName, type Variable } from '../../../runtime/language/syntax';
import { elementCount, isScalar } from '../../../runtime/memory/data-types';
import { mentionOf, type Mention } from '../sources/mentions';
import type { RunningSources } from '../sources/running-sources';
import { instancesOf } from './instances';
import { Namer, type Named, type Viewpoint } from './naming';
import type { LineValue, Listing, ListingSubject, SourceLine, SourcePiece } from './types';

const MOST_VALUES_A_LINE = 24;
const MOST_ELEMENTS_SHOWN = 8;
const LONGEST_LINE = 2000;
/** The grammar takes these for keywords only in their place, and a label of such a name wins here too. */
const DECLARING =
  /^(?:PROGRAM|FUNCTION|FUNCTION_BLOCK|TYPE|STRUCT|ARRAY|AT|CONSTANT|RETAIN|CONTINUE|BOOL|D?INT|D?WORD|L?REAL|TIME|STRING)$/;

/** Something in the text that stands for a value. */
interface Spot {
  readonly span: Span;
  /** Nothing for a global's declaration. */
  readonly owner?: string;
  readonly names: (namer: Namer, view: Viewpoint) => Named[];
}

function byLine<Item extends { readonly span: Span }>(items: readonly Item[]): Map<number, Item[]> {
  const lines = new Map<number, Item[]>();
  for (const item of items.toSorted((a, b) => a.span.column - b.span.column))
    if (!lines.get(item.span.line)?.push(item)) lines.set(item.span.line, [item]);
  return lines;
}

function tokensOf(sources: RunningSources, file: string): Map<number, Token[]> {
  return sources.once(`tokens of ${file}`, () => {
    const findings = new Findings(file, new Diagnostics());
    const lexer = new Lexer(sources.shownLines(file).join('\n'), findings.span(1, 1, 0), findings);
    const tokens: Token[] = [];
    // The escapes of a quoted program in the project file are errors here, and must not end the reading.
    for (let token = lexer.next(); token.kind !== 'end'; findings.count = 0, token = lexer.next()) tokens.push(token);
    return byLine(tokens);
  });
}

/** They name devices of another CPU, whose values are not known here. */
function remoteMentions({ checked }: RunningSources): Set<Mention | undefined> {
  const values = checked.calls.flatMap(({ operands }) => Object.values(operands).map(({ value }) => value));
  return new Set(
    values.flatMap((value) => (value.kind === 'load' && value.place.isRemote ? [mentionOf(value.place)] : [])),
  );
}

function spotsOf(sources: RunningSources, file: string): Map<number, Spot[]> {
  const declared = (owner: string | undefined, variables: readonly Variable[], areMembers: boolean): Spot[] =>
    variables.map(({ span, name, section, constant, device }) => ({
      span: { ...span, length: name.length },
      owner: section === 'global' ? undefined : owner,
      names: (namer, view) => {
        const isMember = areMembers && section !== 'external' && !device;
        const named = namer.ofDeclaration(name, isMember, section === 'global' ? { ...view, owner: '' } : view);
        return named && !constant ? [named] : [];
      },
    }));
  return sources.once(`spots of ${file}`, () => {
    const { programs } = sources.parsed.input;
    const remote = remoteMentions(sources);
    const spots = [
      ...sources.mentions.all
        .filter((mention) => !remote.has(mention))
        .map((mention): Spot => ({
          span: mention.expression.span,
          owner: mention.owner.name,
          names: (namer, view) => namer.ofMention(mention, view),
        })),
      ...programs.flatMap(({ name, unit }) => declared(foldName(name), unit.variables, false)),
      ...sources.units.flatMap(({ routines }) =>
        routines.flatMap(({ name, kind, variables }) =>
          kind === 'function' ? [] : declared(foldName(name), variables, true),
        ),
      ),
    ];
    return byLine(spots.filter(({ span }) => span.file === file));
  });
}

/** A function block shows its outputs, and what is too large to show beside a line shows nothing. */
function valuesOf({ shown, name, type }: Named): LineValue[] {
  if (type.kind === 'ARRAY')
    return isScalar(type.element) && elementCount(type) <= MOST_ELEMENTS_SHOWN ? [{ shown, name }] : [];
  if (type.kind !== 'STRUCT') return [{ shown, name }];
  return [...new Set(type.members.values())]
    .filter(({ section }) => section === 'output')
    .flatMap((member) =>
      valuesOf({ shown: [...shown, `.${member.name}`], name: [...name, `.${member.name}`], type: member.type }),
    );
}

function kindOf({ kind, key }: Token, next: Token | undefined): SourcePiece['kind'] {
  if (kind === 'literal') return 'literal';
  if (kind !== 'word') return undefined;
  if (isKeyword(key) || DECLARING.test(key)) return 'keyword';
  return next?.key === '(' ? 'call' : undefined;
}

function lineOf(text: string, tokens: readonly Token[], spots: readonly { span: Span; names: Named[] }[]): SourceLine {
  const pieces: SourcePiece[] = [];
  let at = 0;
  const take = (end: number, rest: Omit<SourcePiece, 'text'> = {}): void => {
    if (end > at) pieces.push({ text: text.slice(at, end), ...rest });
    at = Math.max(at, end);
  };
  // What lies between tokens is blank or a comment.
  const skipTo = (end: number): void => take(end, text.slice(at, end).trim() ? { kind: 'comment' } : {});
  for (const [number, token] of tokens.entries()) {
    const start = token.span.column - 1;
    if (start >= LONGEST_LINE) break;
    if (start < at) continue;
    skipTo(start);
    const spot = spots.find(({ span }) => span.column === token.span.column);
    if (!spot) {
      take(start + token.span.length, { kind: kindOf(token, tokens[number + 1]) });
      continue;
    }
    const { span, names } = spot;
    const hasInner = spots.some(
      (other) => other.span.column > span.column && other.span.column < span.column + span.length,
    );
    const { name, type } = names.at(-1) as Named;
    const isBit = names.length === 1 && type.kind === 'BOOL';
    take(start + (hasInner ? token.span.length : span.length), { name, isBit: isBit || undefined });
  }
  if (text.length > LONGEST_LINE) pieces.push({ text: ' …', kind: 'comment' });
  else skipTo(text.length);
  const values = spots.flatMap(({ names }) => names.flatMap(valuesOf));
  const distinct = new Map(values.map((value) => [JSON.stringify(value.name).toUpperCase(), value]));
  return { pieces, values: [...distinct.values()].slice(0, MOST_VALUES_A_LINE) };
}

/** Gives nothing when there is no such routine, or no such program in Structured Text. */
export function listingOf(
  sources: RunningSources,
  subject: ListingSubject,
  from: number,
  count: number,
): Listing | undefined {
  const routine = subject.routine === undefined ? undefined : sources.routines.get(foldName(subject.routine));
  const program = subject.program === undefined ? undefined : sources.program(subject.program);
  const file = routine?.file ?? (program?.unit.body?.language === 'list' ? undefined : program?.unit.file);
  const listed = routine ?? program;
  if (file === undefined || !listed) return undefined;
  const instances = routine ? instancesOf(sources, routine.name) : [];
  const instance = instances.find(({ name }) => foldName(name) === foldName(subject.instance ?? '')) ?? instances.at(0);

  const viewpoint = (owner: string | undefined): Viewpoint | undefined => {
    if (owner === undefined || owner === foldName(program?.name ?? ''))
      return { owner: program?.name ?? '', program: program?.name };
    const other = sources.routines.get(owner);
    if (!other) return undefined;
    const all = instancesOf(sources, other.name);
    const shown = other === routine ? instance : all.length === 1 ? all[0] : undefined;
    return { owner: other.name, program: shown?.program, instance: shown };
  };
  const namer = sources.once(Namer, () => new Namer(sources));
  const [firstLine, lastLine] = sources.rangeOf(file, listed);
  const start = Math.max(from, firstLine);
  const lines = sources
    .shownLines(file)
    .slice(start - 1, Math.max(0, Math.min(from + count - 1, lastLine)))
    .map((text, at) => {
      const spots = (spotsOf(sources, file).get(start + at) ?? []).flatMap(({ span, owner, names }) => {
        const view = span.column <= LONGEST_LINE ? viewpoint(owner) : undefined;
        const found = view ? names(namer, view) : [];
        return found.length > 0 ? [{ span, names: found }] : [];
      });
      return lineOf(text, tokensOf(sources, file).get(start + at) ?? [], spots);
    });
  return {
    file,
    firstLine,
    lastLine,
    instances: instances.map(({ name }) => name),
    instance: instance?.name,
    from: start,
    lines,
  };
}
