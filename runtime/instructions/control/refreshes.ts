// RFS (6.7.1), COM and CCOM (7.6.5 to 7.6.7).
import { FIXED_AREAS } from '../../memory/layout';
import type { Cpu } from '../cpu';
import { instruction, reads, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';

const { X, Y } = FIXED_AREAS;
const SM_CHOOSE_REFRESHES = 775;
const SD_REFRESHES = 778;
const IO_REFRESH = 1 << 0;
const MODULE_REFRESH = 1 << 3;

function refreshChosen(_: unknown, { memory, io }: Cpu): number {
  const chosen = memory.sm(SM_CHOOSE_REFRESHES) ? memory.sd(SD_REFRESHES) : MODULE_REFRESH;
  if ((chosen & (IO_REFRESH | MODULE_REFRESH)) !== 0) io.refreshEarly((chosen & IO_REFRESH) !== 0);
  return OK;
}

export const REFRESHES: readonly Declaration[] = [
  instruction({
    name: 'RFS',
    section: '6.7.1',
    summary: 'Reads n inputs, or drives n outputs, from s on, without waiting for the end of the scan.',
    operands: { s: reads('bit', { block: true, devices: ['X', 'Y', 'DX', 'DY'] }), n: reads('int') },
    pulse: true,
    errors: [ErrorCode.outOfRange],
    run({ s, n }, cpu) {
      const count = n.int();
      const isInput = s.liesIn(X);
      // A label names only the first point, so the limit is the device's.
      if (count < 0 || s.address + count > (isInput ? X.end : Y.end)) return ErrorCode.outOfRange;
      if (isInput) cpu.refreshInputs(s.address - X.address, count);
      else cpu.refreshOutputs(s.address - Y.address, count);
      return OK;
    },
  }),
  instruction({
    name: 'COM',
    standsAlone: true,
    section: '7.6.6',
    summary: 'Exchanges data with the modules now; with SM775 on, does the refreshes that SD778 selects.',
    operands: {},
    errors: [],
    run: refreshChosen,
  }),
  instruction({
    name: 'CCOM',
    section: '7.6.7',
    summary: 'Does what COM does, while the condition is on.',
    operands: {},
    pulse: true,
    errors: [],
    run: refreshChosen,
  }),
];
