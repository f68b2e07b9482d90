// Keeps a loop's plain variables in locals, since reading back what was just stored is the slowest thing a loop does.
// Each store reaches memory before an error, an interrupt or the outside could look, so they see what they always would.
import { isScalar } from '../../memory/data-types';
import { Shape } from '../../memory/location';
import type { Place, Statement } from '../ir';
import { Walker } from '../lint/walk';
import { extent, spreadOf } from '../places';
import { NOTHING, type Code, type Local } from '../wasm/code';
import { accessor, valueTypeOf } from './access';
import { locate } from './addresses';
import type { Emitter } from './emitter';

export interface LoopLocals {
  readonly locals: ReadonlyMap<string, Local>;
  /** Reads them all from memory: before the loop, and after an interrupt may have run. */
  readonly reload: Code;
  readonly defersStores?: boolean;
}

/** More would not stay in registers. */
const MOST_LOCALS = 6;
/** These change by themselves, or act when they are touched. */
const RESTLESS_DEVICES = ['SM', 'SD', 'DX', 'DY', 'G'];

/** The same for two places exactly when they are one plain variable. */
export function variableKey({ origin, address, type, shape, index, subscripts }: Place): string | undefined {
  const isPlain =
    isScalar(type) && (shape === Shape.words || shape === Shape.bits) && !index && subscripts.length === 0;
  return isPlain ? `${origin.kind} ${address} ${type.kind}` : undefined;
}

/** Whether its address follows from the program alone, and touching it does nothing else. */
export function isOrdinaryMemory({ origin, reference }: Place): boolean {
  const isPlain = origin.kind === 'instance' || (origin.kind === 'fixed' && origin.faultAddress === undefined);
  return isPlain && !RESTLESS_DEVICES.includes(reference?.device ?? '');
}

/** The places that the statements touch, or nothing when they or other code could touch more. */
export function placesIn(statements: readonly Statement[]): Place[] | undefined {
  const places: Place[] = [];
  let isClosed = true;
  new Walker({
    statement(statement) {
      if (statement.kind === 'for') places.push(statement.variable);
      // A string that is stored in a word device runs on into those after it.
      else if (statement.kind === 'assign' && isScalar(statement.target.type) && !isScalar(statement.value.type))
        isClosed = false;
    },
    value(value) {
      if (value.kind === 'instruction' || (value.kind === 'intrinsic' && value.writes)) isClosed = false;
      else if (value.kind === 'after' && !value.isHeld) isClosed = false;
    },
    place: (place) => places.push(place),
  }).statements(statements);
  return isClosed && places.every(isOrdinaryMemory) ? places : undefined;
}

function reach(place: Place): [start: number, end: number] {
  if (place.index || !isScalar(place.type))
    return [Math.min(place.start, place.address), Math.max(place.end, lastEnd(place))];
  return [place.address, lastEnd(place)];
}

function lastEnd(place: Place): number {
  return place.address + spreadOf(place.subscripts) + extent(place);
}

export function mayOverlap(one: Place, other: Place): boolean {
  // A global label may be the very instance that is running; a device cannot.
  if (one.origin.kind !== other.origin.kind) return !one.reference && !other.reference;
  const [[start, end], [otherStart, otherEnd]] = [reach(one), reach(other)];
  return start < otherEnd && otherStart < end;
}

/** For turns that nothing can break into. `build` must run `flush` on every way out of them. */
export function withDeferredStores(emitter: Emitter, written: readonly Place[], build: (flush: Code) => Code): Code {
  const { loopLocals } = emitter;
  if (!loopLocals) return build(NOTHING);
  const flush = [...loopLocals.locals].map(([key, local]) => {
    const place = written.find((one) => variableKey(one) === key);
    return place ? accessor(emitter, locate(emitter, place)).set(local.get) : NOTHING;
  });
  emitter.loopLocals = { ...loopLocals, defersStores: true };
  const code = build(flush);
  emitter.loopLocals = loopLocals;
  return code;
}

/** For a loop that lies wholly in the present function. */
export function withLoopLocals(emitter: Emitter, loop: Statement, build: () => Code): Code {
  const places = emitter.loopLocals || !emitter.unit.optimises ? undefined : placesIn([loop]);
  if (!places) return build();
  const locals = new Map<string, Local>();
  const reload = places.map((place) => {
    const key = variableKey(place);
    if (!key || locals.has(key) || locals.size === MOST_LOCALS) return NOTHING;
    if (places.some((other) => variableKey(other) !== key && mayOverlap(place, other))) return NOTHING;
    const local = emitter.temporary(valueTypeOf(place.type));
    locals.set(key, local);
    return local.set(accessor(emitter, locate(emitter, place)).get());
  });
  emitter.loopLocals = { locals, reload };
  const code = build();
  emitter.loopLocals = undefined;
  return [reload, code];
}
