import type { Form } from '../../instructions/catalog';
import type { CompileInput, Site } from '../compiled';
import type { CheckedProject } from '../ir';
import { CPU_IMPORTS, REACH_IMPORT, RELEASE_IMPORT, RUN_IMPORT } from '../linkage';
import type { Probe } from '../probes';
import type { Storage } from '../storage';
import type { Code } from '../wasm/code';
import { engineHasVectors, ModuleBuilder, type Locals, type Signature } from '../wasm/module-builder';

/** Compiled code takes the address of the running instance, and gives what is to happen next. */
export const BODY: Signature = { parameters: 1, returns: true };

/** Functions of about this many instructions compile fastest, and bound how long an interrupt waits. */
export const FUNCTION_WEIGHT = 200;

export const PROBES_A_GLOBAL = 32;

/** What the functions of one module share. */
export class Unit {
  readonly module: ModuleBuilder;
  readonly cpu: Record<keyof typeof CPU_IMPORTS, number>;
  readonly sites: Site[] = [];
  readonly forms = new Map<string, Form>();
  readonly runs = new Map<string, number>();
  readonly releases = new Map<string, number>();
  readonly canTurnCoilsOff: boolean;
  readonly optimises: boolean;
  readonly hasVectors: boolean;
  /** Whether `raise` is known never to return. V8 then keeps nothing alive for the code after an error. */
  readonly errorsStop: boolean;
  readonly probeNumbers: ReadonlyMap<Probe, number>;
  /** In a coverage build, the import that notes a probe. */
  readonly reach: number | undefined;
  /** For each program, the segment at each of its pointers. */
  readonly pointers: Map<string, number>[] = [];
  private readonly shared = new Map<unknown, number>();

  constructor(
    readonly input: CompileInput,
    readonly project: CheckedProject,
    readonly storage: Storage,
  ) {
    this.optimises = input.optimisation !== 'none';
    const module = (this.module = new ModuleBuilder(
      input.layout.bytes,
      Math.ceil(project.probes.length / PROBES_A_GLOBAL),
      this.optimises,
    ));
    this.cpu = Object.fromEntries(
      Object.entries(CPU_IMPORTS).map(([name, signature]) => [name, module.import('cpu', name, signature)]),
    ) as Unit['cpu'];
    for (const { form } of project.calls) this.forms.set(form.key, form);
    for (const [key, { declaration }] of this.forms) {
      if (declaration.run) this.runs.set(key, module.import('run', key, RUN_IMPORT));
      if (declaration.release) this.releases.set(key, module.import('release', key, RELEASE_IMPORT));
    }
    this.hasVectors = input.optimisation === undefined && engineHasVectors();
    this.errorsStop = this.optimises && input.cpu.onError === 'stop';
    this.probeNumbers = new Map(project.probes.map((probe, number) => [probe, number]));
    this.reach = input.hasProbes ? module.import('coverage', 'reach', REACH_IMPORT) : undefined;
    this.canTurnCoilsOff = [...this.forms.values()].some(({ declaration }) => declaration.turnsCoilsOff);
  }

  add(signature: Signature, build: (locals: Locals) => Code): number {
    return this.module.define(this.module.declare(signature), build);
  }

  /** A function that is built the first time that `key` is asked for. */
  once(key: unknown, signature: Signature, build: (locals: Locals) => Code): number {
    let index = this.shared.get(key);
    if (index === undefined) {
      this.shared.set(key, (index = this.module.declare(signature)));
      this.module.define(index, build);
    }
    return index;
  }
}
