// Turns a condition in Structured Text into a formula over the values of points.
import { Diagnostics, type DiagnosticCode, type Span } from '../../../runtime/diagnostics';
import { attempt, Findings } from '../../../runtime/language/findings';
import { parseExpression, parseFragment } from '../../../runtime/language/st/expressions';
import { foldName, type Call, type Expression } from '../../../runtime/language/syntax';
import { typeName } from '../../../runtime/memory/data-types';
import { PointError, type Point } from '../../../runtime/points/point';
import { integerRange, parseNumber } from '../../../runtime/points/values';
import { checkCaptured } from '../../../runtime/taps/rules';
import { spanMapper } from '../../project/yaml/embedded';
import { listed } from '../../project/yaml/fields';
import type { Placed } from '../../project/yaml/place';
import { ARITHMETIC, BITWISE, COMPARISONS, FUNCTIONS, LOGIC, type Formula } from '../guard/operators';

/** Keeps a chain of operators within what the stack can walk. */
const LONGEST = 4000;

/** Narrowest first. `decimal` is a real constant, which takes the precision of what it meets. */
const KINDS = ['bit', 'integer', 'decimal', 'REAL', 'LREAL'] as const;
type Kind = (typeof KINDS)[number];

interface Term {
  readonly kind: Kind;
  readonly formula: Formula;
  /** Of a constant such as 16#FFFF, which beside an INT means -1. */
  readonly pattern?: number;
  readonly point?: Point;
}

export interface Scope {
  /** Throws a `PointError` when the name means nothing. */
  resolve(name: string): Point;
  /** Where the point's value will be among the values. */
  indexOf(point: Point): number;
}

/** Reports the condition's first mistake, and then gives nothing. */
export function compileCondition(
  { value: text, place }: Placed<string>,
  scope: Scope,
  diagnostics: Diagnostics,
): Formula | undefined {
  const found = new Diagnostics();
  const formula = attempt(() => new Condition(text, scope, new Findings(place.source.file, found)).compile());
  const move = spanMapper(place);
  for (const finding of found.all) diagnostics.error(finding.code, move(finding), finding.message);
  return found.hasErrors ? undefined : formula;
}

const widest = (terms: readonly Term[]): Kind => KINDS[Math.max(1, ...terms.map(({ kind }) => KINDS.indexOf(kind)))];
const constant = (kind: Kind, value: number, isPattern = false): Term => ({
  kind,
  formula: () => value,
  pattern: isPattern ? value : undefined,
});

function mapped(inner: Formula, change: (value: number) => number): Formula {
  return (values) => change(inner(values));
}

/** One side of a comparison, as the type of the other side would hold it. */
function comparable(term: Term, other: Term): Formula {
  if (widest([term, other]) === 'REAL') return mapped(term.formula, Math.fround);
  const { pattern } = term;
  if (pattern === undefined || other.kind !== 'integer' || !other.point) return term.formula;
  const [least, greatest] = integerRange(other.point);
  return pattern > greatest && pattern <= greatest - least ? () => pattern + 2 * least : term.formula;
}

class Condition {
  private readonly lines: string[];

  constructor(
    private readonly text: string,
    private readonly scope: Scope,
    private readonly findings: Findings,
  ) {
    this.lines = text.split('\n');
  }

  compile(): Formula | undefined {
    const { text, findings } = this;
    const start = findings.span(1, 1, 1);
    if (text.length > LONGEST) this.refuse(start, `A condition has at most ${LONGEST} characters.`, 'too-large');
    // ST has no D0:real. As a member it parses, and the name is then taken from the text as written.
    const tree = parseFragment(text.replace(/:(?=[a-z])/gi, '.'), start, findings, parseExpression);
    return tree && this.truth(tree);
  }

  private truth(node: Expression): Formula {
    const { kind, formula } = this.term(node, true);
    return kind === 'bit' ? formula : this.refuse(node.span, 'This is a number, not a condition. Compare it.');
  }

  /** `wantsBit` makes a timer or counter stand for its contact. */
  private term(node: Expression, wantsBit = false): Term {
    switch (node.kind) {
      case 'bool':
        return constant('bit', Number(node.value));
      case 'integer':
        return constant('integer', node.value, node.pattern);
      case 'real':
        return constant('decimal', node.value);
      case 'time':
        return constant('integer', node.milliseconds);
      case 'string':
        return this.refuse(node.span, 'A condition takes bits and numbers, not text.');
      case 'call':
        return this.call(node);
      case 'unary':
        return node.operator === 'NOT' ? this.inverted(node.operand) : this.negated(node.operand);
      case 'binary':
        return this.binary(node, wantsBit);
      default:
        return this.reference(node, wantsBit);
    }
  }

  private inverted(operand: Expression): Term {
    const inner = this.truth(operand);
    return { kind: 'bit', formula: (values) => 1 - inner(values) };
  }

  private negated(operand: Expression): Term {
    const inner = this.term(operand);
    return { kind: widest([inner]), formula: mapped(inner.formula, (value) => -value) };
  }

  private binary(node: Extract<Expression, { kind: 'binary' }>, wantsBit: boolean): Term {
    const { operator, span } = node;
    const [logic, bitwise] = [LOGIC[operator], BITWISE[operator]];
    const [comparison, arithmetic] = [COMPARISONS[operator], ARITHMETIC[operator]];
    if (logic && wantsBit) return { kind: 'bit', formula: logic(this.truth(node.left), this.truth(node.right)) };
    const isBesideTruth = node.left.kind === 'bool' || node.right.kind === 'bool';
    const [left, right] = [this.term(node.left, isBesideTruth), this.term(node.right, isBesideTruth)];
    if (comparison) return { kind: 'bit', formula: comparison(comparable(left, right), comparable(right, left)) };
    if (arithmetic) {
      const [kind, formula] = [widest([left, right]), arithmetic(left.formula, right.formula)];
      return { kind, formula: kind === 'integer' && operator === '/' ? mapped(formula, Math.trunc) : formula };
    }
    const combine = left.kind === 'bit' ? logic : left.kind === 'integer' && bitwise;
    if (combine && left.kind === right.kind) return { kind: left.kind, formula: combine(left.formula, right.formula) };
    return this.refuse(span, `${operator} takes two bits or two whole numbers.`);
  }

  private call({ callee, args, span }: Call): Term {
    const name = this.written(callee);
    const known = FUNCTIONS.get(foldName(name));
    if (!known) {
      const message = `A condition can call only ${listed([...FUNCTIONS.keys()], 'and')}.`;
      return this.refuse(callee.span, message, 'unknown-instruction');
    }
    if (args.length !== known.takes || args.some((each) => each.name !== undefined))
      this.refuse(span, `${name} takes ${known.takes === 1 ? 'one value' : 'two values'}.`, 'operand-count');
    const terms = args.map(({ value }) => this.term(value));
    return { kind: widest(terms), formula: known.make(terms[0].formula, terms[known.takes - 1].formula) };
  }

  private reference(node: Expression, wantsBit: boolean): Term {
    const name = this.written(node);
    try {
      const named = this.scope.resolve(name);
      return this.valueOf(wantsBit && named.contact ? this.scope.resolve(named.contact) : named);
    } catch (error) {
      if (!(error instanceof PointError)) throw error;
      // K10, H1F and E100 are constants, unless a label has that name.
      const value = parseNumber(name);
      if (value === undefined) return this.refuse(node.span, error.message, 'invalid-value');
      return constant(/^E/i.test(name) ? 'decimal' : 'integer', value, /^H/i.test(name));
    }
  }

  private valueOf(point: Point): Term {
    const { kind } = point.type;
    if (kind === 'STRING' || kind === 'ARRAY' || kind === 'STRUCT')
      throw new PointError(`${point.text} is ${typeName(point.type)}, and a condition takes bits and numbers.`);
    checkCaptured([point]);
    const index = this.scope.indexOf(point);
    const isReal = kind === 'REAL' || kind === 'LREAL';
    return { kind: isReal ? kind : kind === 'BOOL' ? 'bit' : 'integer', formula: (values) => values[index], point };
  }

  private written(node: Expression): string {
    if (node.kind === 'name') return node.text;
    const { line, column, length } = node.span;
    if (node.kind === 'member' || node.kind === 'index') {
      // The span of a name that runs over two lines is that of its first part.
      if (length <= node.object.span.length) this.refuse(node.span, 'Write this name on one line.', 'syntax');
      if (node.object.kind !== 'name') this.written(node.object);
    }
    return this.lines[line - 1].slice(column - 1, column - 1 + length);
  }

  private refuse(span: Span, message: string, code: DiagnosticCode = 'type-mismatch'): never {
    return this.findings.abandon(span, message, code);
  }
}
