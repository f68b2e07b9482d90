// A workload made runnable: through the whole compiler, and through gcc. One input changes before each scan.
import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import koffi from 'koffi';
import { pino } from 'pino';
import { loadForRunning } from '../../gateway/live/load';
import { Executable } from '../../runtime/compiler/executable';
import { Register } from '../../runtime/memory/registers';
import { Controller } from '../../runtime/scan/controller';
import { NO_IO } from '../../runtime/scan/io-plan';
import { createSharedState } from '../../runtime/scan/shared-state';
import { VirtualClock } from '../../runtime/scan/virtual-clock';
import { INPUT_COUNT, INPUT_STRIDE, type Workload } from '../workloads/workload';
import { scratchFolder } from './scratch';

export interface Scanner {
  run(scans: number): void;
  /** Of M and D. */
  checksum(): number;
}

const STEP_US = 1000;
const [M_POINTS, D_POINTS] = [16384, 12288];

export function rungateScanner({ file, source }: Workload): Scanner {
  // Or else two scanners of one workload would share their machine code.
  setFlagsFromString('--no-wasm-native-module-cache-enabled');
  const settings = `format: 1\nboard: sim\ncpu: {devices: {M: ${M_POINTS}, D: ${D_POINTS}}}\nprograms: [{file: ${file}}]\n`;
  const { cpu, compiled, layout } = loadForRunning(
    scratchFolder({ 'rungate.yaml': settings, [file]: source }),
    pino({ enabled: false }),
  );
  const controller = new Controller(createSharedState(cpu, NO_IO, layout), compiled, { clock: new VirtualClock() });
  const executable = new Executable(compiled, controller);
  const { bytes } = controller.memory;
  const { X, M, D } = layout.devices;
  controller.memory.setRegister(Register.timerStepUs, STEP_US);
  let input = 0;
  return {
    run(scans) {
      for (let scan = 0; scan < scans; scan++) {
        input = (input + INPUT_STRIDE) % INPUT_COUNT;
        bytes[X.address + input] ^= 1;
        executable.run(0);
      }
    },
    checksum: () =>
      [...bytes.subarray(M.address, M.end), ...bytes.subarray(D.address, D.end)].reduce(
        (sum, byte) => (Math.imul(sum, 31) + byte) >>> 0,
        0,
      ),
  };
}

/** Each has its own copy of the code and of the devices. */
export function cScanners({ c }: Workload, copies: number): Scanner[] {
  const source = `#include <math.h>
    #include <stdint.h>
    #include <string.h>
    #pragma GCC visibility push(hidden)
    uint8_t X[${INPUT_COUNT}], M[${M_POINTS}];
    int16_t D[${D_POINTS}];
    uint32_t step_us = ${STEP_US};
    __attribute__((noinline)) void scan(void);
    ${c}
    #pragma GCC visibility pop

    void run(int scans) {
      static unsigned input;
      while (scans--) {
        input = (input + ${INPUT_STRIDE}) % ${INPUT_COUNT};
        X[input] ^= 1;
        scan();
      }
    }

    uint32_t checksum(void) {
      uint32_t sum = 0;
      for (unsigned at = 0; at < sizeof M; at++) sum = sum * 31 + M[at];
      for (unsigned at = 0; at < sizeof D; at++) sum = sum * 31 + ((uint8_t *)D)[at];
      return sum;
    }`;
  const folder = scratchFolder({ 'workload.c': source });
  // The last three make C wrap, overlay and round as the CPU does.
  const flags = ['-O2', '-shared', '-fPIC', '-fwrapv', '-fno-strict-aliasing', '-ffp-contract=off'];
  execFileSync('gcc', [...flags, 'workload.c', '-o', 'workload.so'], { cwd: folder });
  return Array.from({ length: copies }, (_, copy) => {
    const path = join(folder, `copy-${copy}.so`);
    copyFileSync(join(folder, 'workload.so'), path);
    const library = koffi.load(path);
    return { run: library.func('void run(int)'), checksum: library.func('uint32_t checksum()') };
  });
}
