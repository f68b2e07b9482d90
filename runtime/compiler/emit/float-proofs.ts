// Finds the assignments whose REAL arithmetic cannot fail, given that the values it starts from are moderate.
import { isScalar } from '../../memory/data-types';
import { Shape } from '../../memory/location';
import { isInteger } from '../check/coercion';
import type { Place, Statement, Value } from '../ir';
import { Walker } from '../lint/walk';
import { extent, isQuiet } from '../places';
import { isNormal, magnitudeAfter, magnitudeOf, MODERATE, WHOLE, type Magnitude } from './magnitudes';

export type Assign = Extract<Statement, { kind: 'assign' }>;

export const REAL_BYTES = 4;
/** Bounds the depth of an expression. */
const HEAVIEST = 100;

/** Whether it writes its target and nothing else, and lets no interrupt in. */
export function isSimple(statement: Statement): statement is Assign {
  if (statement.kind !== 'assign' || statement.weight > HEAVIEST || !isQuiet(statement.target)) return false;
  // A string that is stored in a word device runs on into those after it.
  let isPure = isScalar(statement.value.type);
  new Walker({
    value(value) {
      if (value.kind === 'after' || value.kind === 'instruction' || (value.kind === 'intrinsic' && value.writes))
        isPure = false;
    },
  }).statements([statement]);
  return isPure;
}

/** Follows simple assignments in order. It keeps to one origin, since an instance may also be a global label. */
export class FloatProof {
  /** What each proven assignment computes. */
  readonly proven = new Map<Assign, Magnitude>();
  /** The addresses of the values that must be moderate before the first assignment. */
  readonly premises = new Set<number>();
  /** How many checks the proven assignments do without. */
  checksSaved = 0;
  /** For each byte that has been written: the assignment that wrote it last. */
  private readonly writers = new Map<number, Assign>();

  constructor(readonly origin: Place['origin']['kind']) {}

  /** Its target must have this origin. Gives whether it is proven. */
  add(statement: Assign): boolean {
    const { target, value } = statement;
    const sources: Place[] = [];
    // A plain copy has no check to save.
    const isComputed = value.kind === 'binary' || value.kind === 'unary';
    const magnitude = isComputed && !statement.blockedBy && this.isCell(target) && this.magnitude(value, sources);
    if (magnitude) {
      this.proven.set(statement, magnitude);
      this.checksSaved += sources.length + 1;
      for (const source of sources) if (!this.writers.has(source.address)) this.premises.add(source.address);
    }
    for (let byte = 0; byte < extent(target); byte++) this.writers.set(target.address + byte, statement);
    return this.proven.has(statement);
  }

  private isCell(place: Place): boolean {
    return (
      place.type.kind === 'REAL' && place.origin.kind === this.origin && place.shape === Shape.words && isQuiet(place)
    );
  }

  private loaded(place: Place): Magnitude | undefined {
    const writer = this.writers.get(place.address);
    for (let byte = 1; byte < REAL_BYTES; byte++)
      if (this.writers.get(place.address + byte) !== writer) return undefined;
    if (!writer) return MODERATE;
    const stored = this.proven.get(writer);
    return stored && { ...stored, mayBeMinusZero: false };
  }

  private magnitude(value: Value, sources: Place[]): Magnitude | undefined {
    const result = value.type.kind === 'REAL' ? this.unchecked(value, sources) : undefined;
    return result && isNormal(result) ? result : undefined;
  }

  private unchecked(value: Value, sources: Place[]): Magnitude | undefined {
    switch (value.kind) {
      case 'constant':
        return magnitudeOf(value.value);
      case 'load':
        sources.push(value.place);
        return this.isCell(value.place) ? this.loaded(value.place) : undefined;
      case 'convert':
        return value.operand.kind === 'load' && isQuiet(value.operand.place) && isInteger(value.operand.type)
          ? WHOLE
          : undefined;
      case 'unary': {
        const operand = this.magnitude(value.operand, sources);
        return operand && { ...operand, mayBeMinusZero: false };
      }
      case 'binary': {
        const left = this.magnitude(value.left, sources);
        const right = left && this.magnitude(value.right, sources);
        return left && right && magnitudeAfter(value.operator, left, right);
      }
      default:
        return undefined;
    }
  }
}
