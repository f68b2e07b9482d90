// Whether a station's B and W come from a program that runs. A CPU in STOP still answers, with what it last wrote.
import { isStopError, Operation } from '../../runtime/cpus/relays';
import { ErrorCode } from '../../runtime/instructions/error-codes';

const PAUSE = 3;
/** A CPU that only stopped for a loss stops no other. Otherwise none could be the first to be reset. */
const LOSSES: readonly number[] = [ErrorCode.moduleLost, ErrorCode.moduleRefused, ErrorCode.cpuDown];

export interface Standstill {
  readonly why: string;
  /** It counts as a loss. */
  readonly hasFailed: boolean;
}

export class StationCpu {
  /** Its count of scans when it last stood still. Until that moves, even a CPU in RUN shows what is left from before. */
  private stoodAt: number | undefined = 0;

  /** Takes the values of `STATE_REGISTERS`. Gives nothing while it scans. */
  judge([error, mode, scans]: readonly number[]): Standstill | undefined {
    const operation = mode & 15;
    if (operation === Operation.run && scans !== this.stoodAt) return (this.stoodAt = undefined);
    this.stoodAt = scans;
    if (isStopError(mode)) return { why: `error ${error} has stopped its CPU`, hasFailed: !LOSSES.includes(error) };
    const state =
      operation === Operation.run ? 'has not finished a scan' : `is in ${operation === PAUSE ? 'PAUSE' : 'STOP'}`;
    return { why: `its CPU ${state}`, hasFailed: false };
  }

  /** It may have restarted since. */
  forget(): void {
    this.stoodAt = 0;
  }
}
