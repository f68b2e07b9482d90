const State = { free: 0, granted: 1, held: 2, revoked: 3 } as const;

/**
 * A lease decides who may touch a record and its pin. The tick holds it for at most one tick. The scan never waits for
 * it: a release during that time is finished by the tick. It is the first word of each record.
 */
export class Leases {
  constructor(
    protected readonly words: Int32Array,
    private readonly recordWords: number,
  ) {}

  /** Scan thread. */
  grant(record: number): void {
    Atomics.store(this.words, record * this.recordWords, State.granted);
  }

  /** Scan thread. True once the record is free; ask again later if not. */
  revoke(record: number): boolean {
    for (;;) {
      if (this.swap(record, State.granted, State.free)) return true;
      if (this.swap(record, State.held, State.revoked)) return false;
      const state = Atomics.load(this.words, record * this.recordWords);
      if (state === State.free || state === State.revoked) return state === State.free;
    }
  }

  /** Tick thread. */
  hold(record: number): boolean {
    return this.words[record * this.recordWords] !== State.free && this.swap(record, State.granted, State.held);
  }

  /** Tick thread. False when the lease was revoked meanwhile: put the pin to rest, then `free` it. */
  letGo(record: number): boolean {
    return this.swap(record, State.held, State.granted);
  }

  /** Any thread. */
  isGranted(record: number): boolean {
    const state = Atomics.load(this.words, record * this.recordWords);
    return state === State.granted || state === State.held;
  }

  free(record: number): void {
    Atomics.store(this.words, record * this.recordWords, State.free);
  }

  private swap(record: number, from: number, to: number): boolean {
    return Atomics.compareExchange(this.words, record * this.recordWords, from, to) === from;
  }
}
