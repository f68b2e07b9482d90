// File registers, index registers and indirect addresses (7.14.1, 7.18).
import { when } from '../../compiler/wasm/code';
import { i32, ONE } from '../../compiler/wasm/operations';
import { FILE_BLOCK_POINTS } from '../../memory/devices';
import { FIXED_AREAS, type Layout } from '../../memory/layout';
import { Register } from '../../memory/registers';
import { BLOCK_MOVE } from '../basic/block-transfer';
import { instruction, modifies, reads, writes, type Declaration, type KnownOperand } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import { emitCopy } from '../support/inline-blocks';

const Z = FIXED_AREAS.Z.address >> 1;
const Z_POINTS = FIXED_AREAS.Z.points;
/** One save: the index registers, and two words that a Q CPU keeps for itself. */
const SAVE_WORDS = Z_POINTS + 2;

function blockError(block: number, { devices }: Layout): number {
  if (devices.ZR.points === 0) return ErrorCode.outOfRange;
  return block >= 0 && block * FILE_BLOCK_POINTS < devices.ZR.points ? OK : ErrorCode.badValue;
}

function byteError(byte: number, { devices }: Layout): number {
  return byte >= 0 && byte < 2 * devices.ZR.points ? OK : ErrorCode.outOfRange;
}

const BYTE_ACCESS = {
  pulse: true,
  errors: [ErrorCode.outOfRange],
  predict: ({ n }: { n: KnownOperand }, layout: Layout): number =>
    n.constant === undefined ? OK : byteError(n.constant, layout),
};
const STACK = { section: '7.18.8', operands: { d: modifies('int', { block: true }) }, pulse: true };

export const REGISTERS: readonly Declaration[] = [
  instruction({
    name: 'RSET',
    section: '7.14.1',
    summary: 'Makes R stand for block s of the file registers.',
    operands: { s: reads('int') },
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    run({ s }, { memory }) {
      const error = blockError(s.int(), memory.layout);
      if (error === OK) memory.setRegister(Register.fileBlockOffset, s.int() * 2 * FILE_BLOCK_POINTS);
      return error;
    },
    predict: ({ s }, layout) => (s.constant === undefined ? OK : blockError(s.constant, layout)),
  }),
  instruction<'n' | 'd'>({
    ...BYTE_ACCESS,
    name: 'ZRRDB',
    section: '7.18.4',
    summary: 'Reads byte n of the file registers, counted from the low byte of ZR0, into d.',
    operands: { n: reads('dint'), d: writes('int') },
    run({ n, d }, { memory }) {
      const error = byteError(n.dint(), memory.layout);
      if (error === OK) d.setInt(memory.bytes[memory.layout.devices.ZR.address + n.dint()]);
      return error;
    },
  }),
  instruction<'n' | 's'>({
    ...BYTE_ACCESS,
    name: 'ZRWRB',
    section: '7.18.5',
    summary: 'Writes the low byte of s to byte n of the file registers, counted from the low byte of ZR0.',
    operands: { n: reads('dint'), s: reads('int') },
    run({ n, s }, { memory }) {
      const error = byteError(n.dint(), memory.layout);
      if (error === OK) memory.bytes[memory.layout.devices.ZR.address + n.dint()] = s.int();
      return error;
    },
  }),
  instruction({
    name: 'ADRSET',
    section: '7.18.6',
    summary: 'Stores the address of the word s in d, for use with @.',
    operands: { s: reads('int', { block: true, or: ['dint', 'real', 'lreal'] }), d: writes('dint') },
    pulse: true,
    errors: [],
    emit: ({ s, d }) => d.set(i32.shrU(s.address(), ONE)),
  }),
  instruction({
    ...STACK,
    name: 'ZPUSH',
    summary: 'Saves Z0 to Z19 on a stack at d, whose first word counts the saves.',
    errors: [ErrorCode.outOfRange],
    run({ d }, { memory }) {
      const saves = d.uint();
      if (!d.holds(1 + (saves + 1) * SAVE_WORDS)) return ErrorCode.outOfRange;
      for (let z = 0; z < Z_POINTS; z++) d.setInt(memory.words[Z + z], 1 + saves * SAVE_WORDS + z);
      d.setInt(saves + 1);
      return OK;
    },
  }),
  instruction({
    ...STACK,
    name: 'ZPOP',
    summary: 'Takes Z0 to Z19 back from the last save on the stack at d.',
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    run({ d }, { memory }) {
      const saves = d.uint();
      if (saves === 0) return ErrorCode.badValue;
      if (!d.holds(1 + saves * SAVE_WORDS)) return ErrorCode.outOfRange;
      for (let z = 0; z < Z_POINTS; z++) memory.words[Z + z] = d.int(1 + (saves - 1) * SAVE_WORDS + z);
      d.setInt(saves - 1);
      return OK;
    },
  }),
  {
    ...BLOCK_MOVE,
    name: 'RBMOV',
    section: '7.18.19',
    summary: 'Copies n words from s to d as BMOV does; one of the two must be a file register.',
    emit({ s, n, d }, site) {
      const { address, points } = site.layout.devices.ZR;
      const [fromElsewhere, toElsewhere] = [s, d].map((each) =>
        i32.geU(i32.sub(each.address(), i32.const(address)), i32.const(2 * points)),
      );
      return [when(i32.and(fromElsewhere, toElsewhere), site.fail(ErrorCode.outOfRange)), emitCopy(s, d, n, site)];
    },
  },
];
