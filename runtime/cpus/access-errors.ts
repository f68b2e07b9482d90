// The operation errors of the instructions that reach CPU shared memory.
import { ErrorCode, OK } from '../instructions/error-codes';
import type { CpuArea } from '../memory/layout';
import { HIGH_SPEED_AREA, rangeHolding, SHARED_WORDS, touches, USER_AREA, WRITABLE } from './memory-map';

const SLOW_WORDS = USER_AREA.first + USER_AREA.count;

/** A peer's words that are not refreshed are out of range: they would read as 0 whatever the peer holds. */
export function readError(cpu: CpuArea, first: number, words: number): number {
  return words >= 0 && rangeHolding(cpu.ranges, first, words) ? OK : ErrorCode.outOfRange;
}

/** TO and DTO. Aimed at a peer's high speed area they raise nothing, and write nothing. */
export function writeError(cpu: CpuArea, first: number, words: number): number {
  if (!cpu.isOwn && first < HIGH_SPEED_AREA.first) return ErrorCode.otherCpu;
  if (words < 0 || first >= SHARED_WORDS) return ErrorCode.outOfRange;
  if (!rangeHolding(WRITABLE, first)) return ErrorCode.protectedWords;
  if (!rangeHolding(WRITABLE, first, words)) return ErrorCode.outOfRange;
  return touches(cpu.sent, first, words) ? ErrorCode.protectedWords : OK;
}

/** S.TO, which does not reach the high speed area. */
export function handshakeWriteError(cpu: CpuArea, first: number, words: number): number {
  if (!cpu.isOwn) return ErrorCode.otherCpu;
  if (first >= SLOW_WORDS || words > USER_AREA.count) return ErrorCode.outOfRange;
  return writeError(cpu, first, words);
}
