// The shared memory that carries one file job from the scan, and its answer back.
import { wakeups } from '../scan/wakeups';
import { LONGEST_NAME } from './file-name';

export const Job = { write: 1, read: 2, storeDeviceData: 3, changePrograms: 4 } as const;
const Stage = { free: 0, posted: 1, taken: 2, answered: 3 } as const;

/** `count` is in words. `done` is in the job's own unit: words, or bytes with `inBytes`. */
export const Field = {
  bell: 0,
  stage: 1,
  job: 2,
  drive: 3,
  nameLength: 4,
  csv: 5,
  inBytes: 6,
  position: 7,
  columns: 8,
  count: 9,
  /** The index of the program to unload, or -1. */
  program: 10,
  failed: 11,
  done: 12,
} as const;

/** The position that appends, or goes on from the last read. */
export const ONWARD = -1;
export const MOST_WORDS = 32767;
const NAME_AT = 64;
const DATA_AT = NAME_AT + LONGEST_NAME;

export class Exchange {
  readonly fields: Int32Array;
  readonly name: Uint8Array;
  readonly bytes: Uint8Array;
  readonly words: Int16Array;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(DATA_AT + 2 * MOST_WORDS);
  }

  constructor(buffer: SharedArrayBuffer) {
    this.fields = new Int32Array(buffer, 0, NAME_AT >> 2);
    this.name = new Uint8Array(buffer, NAME_AT, LONGEST_NAME);
    this.bytes = new Uint8Array(buffer, DATA_AT);
    this.words = new Int16Array(buffer, DATA_AT);
  }

  post(job: number): void {
    this.fields[Field.job] = job;
    Atomics.store(this.fields, Field.stage, Stage.posted);
    this.ring();
  }

  /** Tells the storage side that there is something to do. */
  ring(): void {
    Atomics.store(this.fields, Field.bell, 1);
    wakeups.wake(this.fields);
  }

  sleepUntilRung(timeoutMs: number): void {
    wakeups.sleep(this.fields, timeoutMs);
  }

  /** Whether the bell has rung since the last call. */
  hearBell(): boolean {
    return this.fields[Field.bell] !== 0 && Atomics.exchange(this.fields, Field.bell, 0) !== 0;
  }

  /** Whether a job was waiting. Whoever takes it must answer it. */
  take(): boolean {
    return Atomics.compareExchange(this.fields, Field.stage, Stage.posted, Stage.taken) === Stage.posted;
  }

  answer(succeeded: boolean, done = 0): void {
    this.fields[Field.failed] = succeeded ? 0 : 1;
    this.fields[Field.done] = done;
    Atomics.store(this.fields, Field.stage, Stage.answered);
  }

  /** Whether the answer has come. It stays readable until the next job is filled in. */
  collect(): boolean {
    return Atomics.compareExchange(this.fields, Field.stage, Stage.answered, Stage.free) === Stage.answered;
  }
}
