// FROM, DFRO, TO and DTO reach CPU shared memory too; they are in buffer-memory.ts.
import { handshakeWriteError } from '../cpus/access-errors';
import { cpuAtUnit } from '../cpus/areas';
import { isCpuUnit, USER_AREA } from '../cpus/memory-map';
import type { Layout } from '../memory/layout';
import { instruction, reads, writes, type Declaration } from './declaration';
import { ErrorCode, OK } from './error-codes';

function errorOf(layout: Layout, unit: number, first: number, words: number): number {
  if (!isCpuUnit(unit)) return ErrorCode.badValue;
  const cpu = cpuAtUnit(layout, unit);
  return cpu === undefined ? ErrorCode.noModule : handshakeWriteError(cpu, first, words);
}

export const SHARED_MEMORY: Declaration[] = [
  instruction({
    name: 'S.TO',
    section: '9.1',
    summary: "Writes words to the own CPU's shared memory, once a scan, and turns a bit on for the next scan.",
    operands: {
      s1: reads('unit'),
      s2: reads('int'),
      s3: reads('int', { block: true, countedBy: 's4' }),
      s4: reads('int'),
      d: writes('bit'),
    },
    pulse: true,
    errors: [
      ErrorCode.noModule,
      ErrorCode.badDevice,
      ErrorCode.badValue,
      ErrorCode.outOfRange,
      ErrorCode.protectedWords,
      ErrorCode.otherCpu,
    ],
    predict: ({ s1, s2, s4 }, layout) =>
      s1.constant === undefined
        ? OK
        : errorOf(
            layout,
            s1.constant,
            (s2.constant ?? USER_AREA.first) & 0xffff,
            s2.constant === undefined ? 0 : (s4.constant ?? 0),
          ),
    run({ s1, s2, s3, s4, d }, { memory, io, surroundings }) {
      const count = s4.int();
      const error = errorOf(memory.layout, s1.uint(), s2.uint(), count);
      if (error !== OK || io.cpus === undefined) return error;
      if (!s3.holds(count)) return ErrorCode.outOfRange;
      if (surroundings.isLocal(d)) return ErrorCode.badDevice;
      const { own } = io.cpus;
      if (count === 0 || own.hasHandshake) return OK;
      const from = s3.address >> 1;
      memory.words.copyWithin((own.area.buffer.address >> 1) + s2.uint(), from, from + count);
      own.complete(d);
      return OK;
    },
  }),
];
