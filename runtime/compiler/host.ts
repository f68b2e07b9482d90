// The functions that a compiled module imports. None of them allocates.
import { FORMS, type Form } from '../instructions/catalog';
import type { Cpu } from '../instructions/cpu';
import type { Declaration } from '../instructions/declaration';
import { OK } from '../instructions/error-codes';
import { Operand, OPERAND_FRAME_BYTES } from '../instructions/operand';
import type { CompiledProject } from './compiled';
import { Context } from './context-memory';
import { routineRunner } from './library/routines';
import type { CPU_IMPORTS } from './linkage';

function stateAt(state: Operand, words: number, address: number): Operand {
  state.address = address;
  state.end = address + 2 * words;
  return state;
}

export function runner(declaration: Declaration, cpu: Cpu): (command: number, state: number, site: number) => number {
  const operands = Object.fromEntries(Object.keys(declaration.operands).map((name) => [name, new Operand(cpu.memory)]));
  const inOrder = Object.values(operands);
  const call = { command: false, state: new Operand(cpu.memory), site: 0 };
  const run = declaration.run as NonNullable<Declaration['run']>;
  const { isSettled, stateWords = 0 } = declaration;
  return (command, state, site) => {
    call.command = command !== 0;
    call.site = site;
    stateAt(call.state, stateWords, state);
    if (isSettled !== undefined && isSettled(cpu, call)) return OK;
    for (let at = 0; at < inOrder.length; at++) inOrder[at].load(Context.frame + at * OPERAND_FRAME_BYTES);
    return run(operands, cpu, call);
  };
}

function releaser(declaration: Declaration, cpu: Cpu): (state: number) => void {
  const state = new Operand(cpu.memory);
  return (address) => declaration.release?.(stateAt(state, declaration.stateWords ?? 0, address), cpu);
}

function wordAreaFinder({ wordAreas: { starts, ends } }: CompiledProject): (wordAddress: number) => number {
  return (wordAddress) => {
    let low = 0;
    for (let high = starts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= wordAddress) low = middle;
      else high = middle;
    }
    return wordAddress >= starts[low] && wordAddress < ends[low] ? ends[low] << 1 : 0;
  };
}

/** One for each declaration that the project uses. */
export function formsOf(compiled: CompiledProject): Form[] {
  const wanted = new Set(compiled.imports);
  return FORMS.filter(({ key, pulse }) => !pulse && wanted.has(key));
}

export function createImports(compiled: CompiledProject, cpu: Cpu): Record<string, Record<string, unknown>> {
  const { view, wasm } = cpu.memory;
  const services: Record<keyof typeof CPU_IMPORTS, (first: number, second: number) => unknown> = {
    raise: (code, site) => cpu.raise(code, site),
    attend: () => cpu.attend(),
    refuel: () => cpu.refuel(),
    stop: () => cpu.stop(),
    refreshInputs: (first, count) => cpu.refreshInputs(first, count),
    refreshOutputs: (first, count) => cpu.refreshOutputs(first, count),
    noteBufferWrite: (address, bytes) => cpu.noteBufferWrite(address, bytes),
    endOfWords: wordAreaFinder(compiled),
    routine: routineRunner(cpu.memory.bytes),
    power: () =>
      view.setFloat64(
        Context.spills,
        view.getFloat64(Context.spills, true) ** view.getFloat64(Context.spills + 8, true),
        true,
      ),
  };
  const used = formsOf(compiled);
  return {
    cpu: { ...services, memory: wasm },
    coverage: { reach: (probe: number) => compiled.probes?.reached.fill(1, probe, probe + 1) },
    run: Object.fromEntries(
      used.filter(({ declaration }) => declaration.run).map(({ key, declaration }) => [key, runner(declaration, cpu)]),
    ),
    release: Object.fromEntries(
      used
        .filter(({ declaration }) => declaration.release)
        .map(({ key, declaration }) => [key, releaser(declaration, cpu)]),
    ),
  };
}
