import type { CarryPlan, CompiledProject } from '../compiler/compiled';
import { Executable } from '../compiler/executable';
import type { Cpu } from '../instructions/cpu';
import { ErrorCode } from '../instructions/error-codes';
import { foldName } from '../language/syntax';
import type { DeviceMemory } from '../memory/device-memory';
import { Register } from '../memory/registers';
import type { Witness } from '../recording/witness';
import type { Execution } from '../settings';
import { PROGRAM_STATES, type ProgramState } from './activity';
import { CarryOver } from './carry-over';
import { planCarryOver } from './carry-plan';
import { Handler } from './interrupts';
import { LocalDevices } from './local-devices';
import { STAMP_MASK } from './ports';
import { ProgramNames } from './program-names';
import type { SharedState } from './shared-state';
import { NONE } from './status';

/** What a program hands on to its successor, beside memory. */
export interface SavedProgram {
  readonly name: string;
  readonly run: Execution['run'];
  readonly state: ProgramState;
  readonly wish?: ProgramState;
  readonly remainders: readonly number[];
}

/** One compiled project at work: which of its programs run, and in what order. */
export class Programs {
  readonly names: ProgramNames;
  /** For each program, whether it has a CHK, which bars it from running at low speed. */
  readonly hasCheck: readonly boolean[];
  private readonly executable: Executable;
  private readonly memory: DeviceMemory;
  private readonly locals: LocalDevices;
  private readonly states: ProgramState[];
  /** The same, for other threads. */
  private readonly shownStates: Uint8Array;
  /** What each program is to become at END processing. */
  private readonly wishes: (ProgramState | undefined)[];
  private hasWishes = false;
  /** The time from the start of the last scan to the start of this one. */
  private stepUs = 0;
  /** While an interrupt runs, the program whose local devices it found. */
  private interrupted = NONE;

  constructor(
    readonly compiled: CompiledProject,
    private readonly cpu: Cpu,
    private readonly shared: SharedState,
  ) {
    const { programs } = compiled;
    this.executable = new Executable(compiled, cpu);
    this.memory = cpu.memory;
    this.locals = new LocalDevices(cpu.memory, shared.cpu.local, programs);
    this.names = new ProgramNames(
      programs.map(({ name }) => name),
      shared.cpu.stringEncoding,
    );
    this.hasCheck = programs.map(({ hasCheck }) => hasCheck);
    this.states = programs.map(({ execution }) => execution.run);
    this.wishes = programs.map(() => undefined);
    this.shownStates = new Uint8Array(shared.programStates);
    this.resetStates();
  }

  /** True until the initial programs of this RUN have ended. */
  get isInitialising(): boolean {
    return this.states.includes('initial');
  }

  /** Gives every label its initial value, or every label that is not retained. */
  initialise(keepRetained: boolean): void {
    const { bytes } = this.memory;
    const kept = this.compiled.stored
      .filter(({ kind }) => keepRetained && kind === 'retained-label')
      .map(({ address, bytes: length }) => ({ address, value: bytes.slice(address, address + length) }));
    this.executable.initialiseData();
    this.executable.initialiseDevices(() => true);
    for (const { address, value } of kept) bytes.set(value, address);
    this.states.forEach((_, program) => this.locals.save(program));
  }

  /** One for each interrupt pointer in use, and for each fixed-scan program. */
  handlers(): Handler[] {
    const { programs, interrupts } = this.compiled;
    const all = [
      ...interrupts.map(({ pointer, program }) => new Handler(pointer, program, true)),
      ...programs.flatMap(({ execution }, program) => {
        if (execution.run === 'fixed') return new Handler(NONE, program, false, execution.everyUs);
        return execution.run === 'interrupt' ? new Handler(execution.pointer, program, false) : [];
      }),
      ...this.shared.plan.inputs.flatMap(({ interrupt }) =>
        interrupt ? new Handler(interrupt.pointer, NONE, false) : [],
      ),
    ];
    return all.filter(
      ({ pointer }, at) => pointer === NONE || all.findIndex((other) => other.pointer === pointer) === at,
    );
  }

  /** NONE when no program has this name. */
  numberNamed(name: string): number {
    return this.compiled.programs.findIndex((own) => foldName(own.name) === foldName(name));
  }

  stateOf(program: number): ProgramState {
    return this.states[program];
  }

  /** Takes effect at END processing. The last wish of a scan wins. */
  wish(program: number, state: ProgramState): void {
    this.wishes[program] = state;
    this.hasWishes = true;
  }

  /** The initial, scan and turning-off programs. `stepUs` is the time since the last scan began. */
  runScan(stepUs: number, isFirst: boolean): void {
    const { states } = this;
    this.stepUs = stepUs;
    if (isFirst) this.runInitial();
    for (let program = 0; program < states.length; program++) {
      if (states[program] === 'scan') this.run(program);
      else if (states[program] === 'turning-off') {
        this.prepare(program, stepUs);
        this.executable.runWithCoilsOff(program);
        if (this.wishes[program] === undefined) this.wish(program, 'standby');
      }
    }
  }

  runLowSpeed(witness: Witness | undefined): void {
    const isWitnessed = witness !== undefined && this.states.includes('low-speed');
    if (isWitnessed) witness.inputs();
    for (let program = 0; program < this.states.length; program++)
      if (this.states[program] === 'low-speed') this.run(program);
    if (isWitnessed) witness.outputs();
  }

  /** END processing. */
  endScan(): void {
    const { states, wishes } = this;
    this.locals.switchTo(0);
    if (!this.hasWishes) return;
    this.hasWishes = false;
    for (let program = 0; program < states.length; program++) {
      const wish = wishes[program];
      if (wish === undefined) continue;
      wishes[program] = undefined;
      const isStop = wish === 'standby' || wish === 'turning-off';
      if (isStop && states[program] === 'standby') continue;
      this.become(program, isStop && states[program] === 'turning-off' ? 'standby' : wish);
    }
  }

  /** Breaks into whatever is running. `aheadMs` is the time since the cycle began. */
  runHandler(handler: Handler, now: number, aheadMs: number): void {
    const { memory, executable } = this;
    const { program, pointer, isRoutine } = handler;
    if (program === NONE) return this.cpu.raise(ErrorCode.noInterruptPointer, NONE);
    if (!isRoutine && this.states[program] !== this.compiled.programs[program].execution.run) return;
    this.interrupted = this.locals.owner;
    executable.saveContext();
    this.prepare(program, (now - handler.lastRanAt) & STAMP_MASK);
    memory.ints[Register.nowMs >> 2] += aheadMs;
    if (isRoutine) executable.runInterruptRoutine(pointer);
    else executable.runAsInterrupt(program);
    this.endInterrupt();
  }

  /** For leaving RUN, perhaps from the middle of a program. */
  release(): void {
    if (this.interrupted !== NONE) this.endInterrupt();
    for (let program = 0; program < this.states.length; program++) this.executable.release(program);
    this.locals.switchTo(0);
  }

  /** For STOP: the next RUN starts with the execution types of the project. */
  resetStates(): void {
    for (let program = 0; program < this.states.length; program++) {
      this.setState(program, this.compiled.programs[program].execution.run);
      this.wishes[program] = undefined;
    }
  }

  /** Between scans: takes the place of `old`. Once a RUN has begun, an initial program waits for the next. */
  takeOver(old: Programs, hasBegun: boolean): CarryPlan {
    const saved = old.save();
    const plan = this.compiled.carry ?? planCarryOver(old.compiled, this.compiled);
    const carried = new CarryOver(this.memory.bytes, this.compiled, plan);
    carried.hideKeptState();
    old.release();
    this.cpu.pulses.moveResults((address) => carried.relocate(address));
    this.inherit(saved, carried, hasBegun);
    return plan;
  }

  /** Between scans. It also brings the program data up to date with the local devices. */
  save(): SavedProgram[] {
    const { locals, states, wishes } = this;
    if (states.length > 0) locals.save(locals.owner);
    return this.compiled.programs.map(({ name, execution: { run } }, at) => ({
      name,
      run,
      state: states[at],
      wish: wishes[at],
      remainders: locals.remaindersOf(at),
    }));
  }

  /** Takes up what the programs of another project left. */
  inherit(saved: readonly SavedProgram[], carried: CarryOver, hasBegun: boolean): void {
    const { executable, locals } = this;
    executable.initialiseData();
    carried.restore();
    this.hasWishes = saved.some(({ wish }) => wish !== undefined);
    for (let program = this.states.length - 1; program >= 0; program--) {
      const name = foldName(this.compiled.programs[program].name);
      const former = saved.find((each) => foldName(each.name) === name);
      if (former) locals.inherit(program, former.remainders);
      locals.load(program);
      // Shared devices get the same value each time, and local ones get it in every copy.
      executable.initialiseDevices((address) => carried.isNewDevice(address));
      locals.save(program);
      const { run } = this.compiled.programs[program].execution;
      if (former?.run === run) {
        this.setState(program, former.state);
        this.wishes[program] = former.wish;
      } else if (hasBegun) this.become(program, run === 'initial' ? 'standby' : run);
    }
  }

  private endInterrupt(): void {
    // In this order, since index registers may be local devices.
    this.locals.switchTo(this.interrupted);
    this.executable.restoreContext();
    this.interrupted = NONE;
  }

  private runInitial(): void {
    for (let program = 0; program < this.states.length; program++) {
      if (this.states[program] !== 'initial') continue;
      this.run(program);
      this.become(program, 'standby');
    }
  }

  private run(program: number): void {
    if (this.memory.register(Register.attention) !== 0) this.cpu.attend();
    this.prepare(program, this.stepUs);
    this.executable.run(program);
  }

  private prepare(program: number, stepUs: number): void {
    this.locals.switchTo(program);
    this.memory.setRegister(Register.timerStepUs, stepUs);
  }

  private become(program: number, state: ProgramState): void {
    if (state === 'standby') this.executable.release(program);
    this.setState(program, state);
  }

  private setState(program: number, state: ProgramState): void {
    this.states[program] = state;
    this.shownStates[program] = PROGRAM_STATES.indexOf(state);
  }
}
