import type { Span } from '../../diagnostics';
import type { Subscript } from '../ir';
import { blockAround, branch, call, NOTHING, rare, Target, UNREACHABLE, ValueType } from '../wasm/code';
import type { Code, Local } from '../wasm/code';
import type { Locals } from '../wasm/module-builder';
import { i32, ZERO } from '../wasm/operations';
import type { LoopLocals } from './loop-locals';
import type { Unit } from './unit';

/** The program or routine that a function is part of. */
export interface Owner {
  readonly name: string;
  /** Absent in a routine, which any program may call. */
  readonly program?: number;
}

export type Jump = 'exit' | 'continue' | 'return';

interface Guard {
  readonly target: Target;
  /** Absent where an error is to pass in silence. */
  readonly place?: { readonly span: Span; readonly what: string };
  site?: number;
  used: boolean;
}

/** The state of one WebAssembly function while its code is built. */
export class Emitter {
  /** The address of the running function block instance. */
  instance: Code;
  /** The code for EXIT, CONTINUE and RETURN at this point. */
  jump: (kind: Jump) => Code;
  /** Holds the fuel inside a loop. */
  fuel?: Local;
  loopLocals?: LoopLocals;
  /** Inside a strip of a loop: the subscripts that were checked before it. */
  inRange?: ReadonlyMap<Subscript, unknown>;
  /** In a list: the number of the segment that this function is. */
  segment?: number;
  private guard?: Guard;
  /** The body of a loop may be built twice, and each of its statements is still one site. */
  private loopSites?: Map<Span, Record<string, number>>;

  constructor(
    readonly unit: Unit,
    readonly locals: Locals,
    readonly owner: Owner,
    jump: (kind: Jump) => Code,
  ) {
    this.instance = locals.parameter(0).get;
    this.jump = jump;
  }

  temporary(type: ValueType = ValueType.i32): Local {
    return this.locals.temporary(type);
  }

  /** The index of the present statement or instruction among the project's sites. */
  site(): number {
    const { guard, unit, owner } = this;
    if (!guard?.place) throw new Error('Code that can fail needs a guard around it.');
    const { file, line, column, length } = guard.place.span;
    const { span, what } = guard.place;
    const known = this.loopSites?.get(span);
    guard.site ??= known?.[what] ?? unit.sites.push({ file, line, column, length, program: owner.name, what }) - 1;
    if (this.fuel) (this.loopSites ??= new Map()).set(span, { ...known, [what]: guard.site });
    return guard.site;
  }

  /** Raises an operation error, then leaves the innermost guarded code. */
  fail(code: number | Code): Code {
    const guard = this.guard as Guard;
    guard.used = true;
    const raise =
      guard.place &&
      call(this.unit.cpu.raise, typeof code === 'number' ? i32.const(code) : code, i32.const(this.site()));
    if (raise && this.unit.errorsStop) return rare([raise, UNREACHABLE]);
    // Locals that outlived the call would be spilled in every turn of their loop.
    return rare([raise ?? NOTHING, this.loopLocals?.reload ?? NOTHING, branch(guard.target)]);
  }

  guarded(place: Guard['place'], build: () => Code): Code {
    const [code, guard] = this.withGuard(place, () => this.locals.scoped(build));
    return guard.used ? blockAround(guard.target, code) : code;
  }

  /** The same for code that gives an i32, which is 0 after an error. */
  guardedValue(place: Guard['place'], build: () => Code): { code: Code; canFail: boolean } {
    const result = this.temporary();
    const [code, guard] = this.withGuard(place, build);
    if (!guard.used) return { code, canFail: false };
    return { code: [result.set(ZERO), blockAround(guard.target, result.set(code)), result.get], canFail: true };
  }

  private withGuard(place: Guard['place'], build: () => Code): [Code, Guard] {
    const outer = this.guard;
    const guard = (this.guard = { target: new Target(), place, used: false });
    const code = build();
    this.guard = outer;
    return [code, guard];
  }
}
