import { Executable } from '../compiler/executable';
import type { Cpu } from '../instructions/cpu';
import { OK } from '../instructions/error-codes';
import type { DeviceMemory } from '../memory/device-memory';
import { FUEL, Register } from '../memory/registers';
import type { IoRefresh } from '../scan/io-refresh';
import type { ModuleLink } from '../scan/module-link';
import { STAMP_MASK } from '../scan/ports';
import { NONE, type StatusBlock } from '../scan/status';
import { ENDLESS_LOOP, PLANT_STEP_US, PlantWord, type CompiledPlant, type Terminal } from './compiled-plant';

/** A cycle that comes later than this loses the rest, so on a busy machine the plant slows and never leaps. */
const LONGEST_CATCH_UP_US = 50_000;
export const MOST_LOOP_TURNS = 1000 * FUEL;
const NOW_MS = Register.nowMs >> 2;
const UNWIND = new Error('the plant was stopped');
const ignore = (): void => undefined;

/** Runs a plant model on the field's side of the controller's I/O. Nothing here allocates once it is made. */
export class Plant {
  private readonly memory: DeviceMemory;
  private readonly executable: Executable;
  private readonly words: Int32Array;
  private readonly taken: Uint8Array;
  /** For each terminal that is a word, its cell in the module's image. */
  private readonly sensedCells: Int32Array;
  private readonly drivenCells: Int32Array;
  /** For each sensed terminal that is an output of a module, that module. */
  private readonly senders: readonly (ModuleLink | undefined)[];
  /** The plant's milliseconds, which no reset clears, and the controller's while the plant runs. */
  private readonly nowMs = new Int32Array(2);
  private readonly mostOwedUs: number;
  private owedUs = PLANT_STEP_US;
  private lastCycle = NONE;
  private turns = 0;
  private program = 0;

  /** Takes a first step, so that the controller powers on to the machine at rest. */
  constructor(
    private readonly model: CompiledPlant,
    private readonly io: IoRefresh,
    private readonly status: StatusBlock,
    { scanUs, isRealTime }: { scanUs: number; isRealTime: boolean },
  ) {
    const { memory } = io;
    this.memory = memory;
    this.words = new Int32Array(memory.wasm.buffer, memory.layout.plantData.address, PlantWord.count);
    this.taken = memory.bytes.subarray(model.taken, model.taken + model.driven.length);
    this.mostOwedUs = scanUs + LONGEST_CATCH_UP_US;
    const cellOf = ({ device, module, number }: Terminal): number =>
      device === 'G' ? io.modules[module].cells.cellOf(number) : NONE;
    this.sensedCells = Int32Array.from(model.sensed, cellOf);
    this.drivenCells = Int32Array.from(model.driven, cellOf);
    this.senders = model.sensed.map(({ device, module, number }) =>
      io.modules.find(
        (link, at) => (device === 'G' ? at === module : device === 'Y') && link.cells.putsOut(device, number),
      ),
    );
    for (const { device, number } of model.driven) if (device === 'X') io.inputs.wire(number, 1, false);
    this.executable = new Executable(model.compiled, this.asCpu());
    this.executable.initialiseData();
    memory.bytes[model.realTime] = isRealTime ? 1 : 0;
    this.run(1);
  }

  /** At the start of every cycle, in any mode. */
  cycle(now: number): void {
    if (this.lastCycle !== NONE) this.owedUs += (now - this.lastCycle) & STAMP_MASK;
    this.lastCycle = now;
    const owedUs = this.owedUs < this.mostOwedUs ? this.owedUs : this.mostOwedUs;
    this.owedUs = owedUs % PLANT_STEP_US;
    if (owedUs >= PLANT_STEP_US) this.run((owedUs - this.owedUs) / PLANT_STEP_US);
  }

  /** A write from outside takes the inputs in these bytes from the plant. */
  yieldInputs(address: number, bytes: number): void {
    const { driven } = this.model;
    for (let at = 0; at < driven.length; at++) {
      const end = driven[at].address + (driven[at].device === 'G' ? 2 : 1);
      if (end > address && driven[at].address < address + bytes) this.taken[at] = 1;
    }
  }

  private run(steps: number): void {
    if (this.words[PlantWord.fault] !== OK) return;
    const { ints } = this.memory;
    const { nowMs } = this;
    nowMs[1] = ints[NOW_MS];
    ints[Register.timerStepUs >> 2] = PLANT_STEP_US;
    this.sense();
    try {
      for (let step = 0; step < steps; step++) {
        nowMs[0] += PLANT_STEP_US / 1000;
        ints[NOW_MS] = nowMs[0];
        this.turns = 0;
        for (this.program = 0; this.program < this.model.compiled.programs.length; this.program++)
          this.executable.run(this.program);
        // After every step, so that the tick counts each edge, however slow the scan.
        this.drive();
      }
    } catch (thrown) {
      if (thrown !== UNWIND) throw thrown;
    }
    ints[NOW_MS] = nowMs[1];
  }

  private sense(): void {
    const { io, sensedCells } = this;
    const { bytes, words } = this.memory;
    const { sensed } = this.model;
    for (let at = 0; at < sensed.length; at++) {
      // Nothing reaches a lost module, so its outputs stay as they were.
      if (this.senders[at]?.isLost) continue;
      const { device, copy, address, number, module } = sensed[at];
      if (device === 'Y') bytes[copy] = io.outputLevel(number);
      else if (device === 'X') bytes[copy] = bytes[address];
      else words[copy >> 1] = io.modules[module].cells.fieldWord(number, sensedCells[at], this.status.isDriving());
    }
  }

  private drive(): void {
    const { io, drivenCells, taken } = this;
    const { bytes, words } = this.memory;
    const { driven } = this.model;
    for (let at = 0; at < driven.length; at++) {
      if (taken[at] !== 0) continue;
      const { device, copy, number, module } = driven[at];
      if (device === 'X') io.inputs.drive(number, bytes[copy]);
      else io.modules[module].cells.driveWord(number, drivenCells[at], words[copy >> 1], io.modules[module].isOnline);
    }
  }

  /** A plant has no instructions, and only those use the rest of a CPU. */
  private asCpu(): Cpu {
    const cpu: Partial<Cpu> = {
      memory: this.memory,
      raise: (code, site) => this.fail(code, site),
      refuel: () => {
        this.turns += FUEL;
        if (this.turns >= MOST_LOOP_TURNS) this.fail(ENDLESS_LOOP, this.program);
      },
      attend: ignore,
      refreshInputs: ignore,
      refreshOutputs: ignore,
      noteBufferWrite: ignore,
    };
    return cpu as Cpu;
  }

  private fail(code: number, site: number): never {
    this.words[PlantWord.faultSite] = site;
    Atomics.store(this.words, PlantWord.fault, code);
    throw UNWIND;
  }
}
