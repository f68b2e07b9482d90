import { readError, writeError } from '../cpus/access-errors';
import { cpuAtUnit } from '../cpus/areas';
import { isCpuUnit } from '../cpus/memory-map';
import type { DeviceMemory } from '../memory/device-memory';
import type { CpuArea, Layout, ModuleArea } from '../memory/layout';
import { instruction, reads, writes, type Declaration, type KnownOperand } from './declaration';
import { ErrorCode, OK } from './error-codes';
import type { Operand } from './operand';

const ERRORS = [ErrorCode.moduleRefused, ErrorCode.moduleLost, ErrorCode.noModule, ErrorCode.outOfRange];

function ownerOf(layout: Layout, unit: number): ModuleArea | CpuArea | undefined {
  const { modules } = layout;
  for (let index = 0; index < modules.length; index++)
    if (modules[index].head === unit * 16 && modules[index].bufferWords > 0) return modules[index];
  return cpuAtUnit(layout, unit);
}

const isCpu = (owner: ModuleArea): owner is CpuArea => isCpuUnit(owner.head >> 4);

function rangeError(owner: ModuleArea, first: number, words: number, isWrite: boolean): number {
  if (isCpu(owner)) return isWrite ? writeError(owner, first, words) : readError(owner, first, words);
  return words >= 0 && first < owner.bufferWords && first + words <= owner.bufferWords ? OK : ErrorCode.outOfRange;
}

/** `width` is the words in each of the `count` values. A lost peer raises nothing: its relays tell. */
function check(
  memory: DeviceMemory,
  owner: ModuleArea,
  first: number,
  count: number,
  width: number,
  data: Operand,
  isWrite: boolean,
): number {
  const fault = isCpu(owner) ? OK : memory.register(owner.faultAddress);
  if (fault !== OK) return fault;
  const error = rangeError(owner, first, count * width, isWrite);
  if (error !== OK) return error;
  return data.isConstant || (width === 1 ? data.holds(count) : data.holdsDints(count)) ? OK : ErrorCode.outOfRange;
}

function predictor(width: number, isWrite: boolean) {
  return ({ n1, n2, n3 }: Readonly<Record<'n1' | 'n2' | 'n3', KnownOperand>>, layout: Layout): number => {
    if (n1.constant === undefined) return OK;
    const owner = ownerOf(layout, n1.constant);
    if (owner === undefined) return ErrorCode.noModule;
    if (isCpu(owner) && n2.constant === undefined) return OK;
    return rangeError(owner, (n2.constant ?? 0) & 0xffff, (n3.constant ?? 0) * width, isWrite);
  };
}

const PLACE = { n1: reads('unit'), n2: reads('int'), n3: reads('int') };

function from(name: string, width: 1 | 2, what: string): Declaration {
  return instruction<keyof typeof PLACE | 'd'>({
    name,
    section: '7.8.1',
    summary: `Reads ${what} from the buffer memory of an intelligent module, or the shared memory of any CPU.`,
    operands: { ...PLACE, d: writes(width === 1 ? 'int' : 'dint', { block: true, countedBy: 'n3', digits: true }) },
    listOrder: ['n1', 'n2', 'd', 'n3'],
    pulse: true,
    errors: ERRORS,
    predict: predictor(width, false),
    run({ n1, n2, n3, d }, { memory }) {
      const module = ownerOf(memory.layout, n1.uint());
      if (module === undefined) return ErrorCode.noModule;
      const count = n3.int();
      const error = check(memory, module, n2.uint(), count, width, d, false);
      if (error !== OK) return error;
      const address = module.buffer.address + n2.uint() * 2;
      for (let index = 0; index < count; index++) {
        if (width === 1) d.setInt(memory.words[(address >> 1) + index], index);
        else d.setDint(memory.view.getInt32(address + index * 4, true), index);
      }
      return OK;
    },
  });
}

function to(name: string, width: 1 | 2, what: string): Declaration {
  return instruction<keyof typeof PLACE | 's'>({
    name,
    section: '7.8.2',
    summary: `Writes ${what} to the buffer memory of an intelligent module, or the own CPU's shared memory; a constant fills them all.`,
    operands: {
      s: reads(width === 1 ? 'int' : 'dint', { block: true, countedBy: 'n3', constant: true, digits: true }),
      ...PLACE,
    },
    listOrder: ['n1', 'n2', 's', 'n3'],
    pulse: true,
    errors: [...ERRORS, ErrorCode.protectedWords, ErrorCode.otherCpu],
    predict: predictor(width, true),
    run({ s, n1, n2, n3 }, cpu) {
      const { memory } = cpu;
      const module = ownerOf(memory.layout, n1.uint());
      if (module === undefined) return ErrorCode.noModule;
      const count = n3.int();
      const error = check(memory, module, n2.uint(), count, width, s, true);
      if (error !== OK || (isCpu(module) && !module.isOwn)) return error;
      const address = module.buffer.address + n2.uint() * 2;
      for (let index = 0; index < count; index++) {
        const source = s.isConstant ? 0 : index;
        if (width === 1) memory.words[(address >> 1) + index] = s.int(source);
        else memory.view.setInt32(address + index * 4, s.dint(source), true);
      }
      cpu.noteBufferWrite(address, count * width * 2);
      return OK;
    },
  });
}

export const BUFFER_MEMORY: Declaration[] = [
  from('FROM', 1, 'words'),
  from('DFRO', 2, 'double words'),
  to('TO', 1, 'words'),
  to('DTO', 2, 'double words'),
];
