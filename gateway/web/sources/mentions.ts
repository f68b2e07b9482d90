// Ties the checked form back to the text: which expression each place came from.
import type { BodyOwner } from '../../../runtime/compiler/check/body-state';
import type { Place, Value } from '../../../runtime/compiler/ir';
import type { Expression } from '../../../runtime/language/syntax';

/** A device or label as it stands in a program, with its members and subscripts. */
export interface Mention {
  readonly expression: Expression;
  readonly value: Value;
  readonly owner: BodyOwner;
}

/** The checker derives places by copying, so whatever it makes of a marked place is marked too. */
const MARK = Symbol('mention');
type Marked = { readonly [MARK]?: Mention } | undefined;

/** The parts of a timer are new places, which keep only a copy of the reference. */
export const mentionOf = (place: Place): Mention | undefined =>
  (place as Marked)?.[MARK] ?? (place.reference as Marked)?.[MARK];

export class Mentions {
  readonly values = new Map<Expression, Value>();
  private readonly outermost = new Map<Expression, Mention>();

  /** Only Structured Text is shown word by word, and marking a long ladder would cost much memory. */
  constructor(private readonly ladders: ReadonlySet<string>) {}

  get all(): Mention[] {
    return [...this.outermost.values()];
  }

  readonly observe = (expression: Expression, value: Value, owner: BodyOwner): Value => {
    if (owner.kind === 'program' && this.ladders.has(owner.name)) return value;
    const marked = this.mark(expression, value, owner);
    this.values.set(expression, marked);
    return marked;
  };

  private mark(expression: Expression, value: Value, owner: BodyOwner): Value {
    if (expression.kind === 'member' || expression.kind === 'index') this.outermost.delete(expression.object);
    else if (expression.kind !== 'name') return value;
    const mention = { expression, value, owner };
    this.outermost.set(expression, mention);
    if (value.kind !== 'load') return value;
    const mark = { [MARK]: mention };
    const { reference } = value.place;
    return { ...value, place: { ...value.place, ...mark, reference: reference && { ...reference, ...mark } } };
  }
}
