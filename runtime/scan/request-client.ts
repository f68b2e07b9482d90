import { Shape, type Location } from '../memory/location';
import { CLEARS, type Clear } from './clear';
import type { Place } from './device-access';
import { DirectReader } from './direct-reader';
import { Box, Header, Item, itemWords, Mailbox, MODE_REQUESTS, REFUSALS, Stage, Verb } from './mailbox';
import { placeOf, RequestRefused, type DeviceWrite } from './requests';
import type { SharedState } from './shared-state';
import { StatusBlock, type ModeRequest } from './status';
import { wakeups } from './wakeups';

interface Request {
  readonly verb: number;
  readonly mode: number;
  readonly items: readonly { readonly place: Place; readonly bytes?: Uint8Array }[];
  readonly words: number;
  /** The bytes of device memory that it touches. */
  readonly work: number;
  resolve(values: Uint8Array[]): void;
  reject(error: Error): void;
}

/** These bound the time that one batch takes from the scan. A larger request goes alone. */
const BATCH_REQUESTS = 64;
const BATCH_WORK = 8192;
const GRACE_MS = 5000;

/**
 * The main thread's way to the CPU; make only one. Calls are served in order, each whole between two scans, or reject
 * with `RequestRefused`.
 */
export class RequestClient {
  private readonly mailbox: Mailbox;
  private readonly status: StatusBlock;
  private readonly queue: Request[] = [];
  private readonly direct: DirectReader;
  private isSending = false;
  private holds = 0;
  /** Requests, other than reads, that have not been answered. */
  private changes = 0;

  /** A healthy scan ends within the watchdog time, so by default a request waits somewhat longer than that. */
  constructor(
    shared: SharedState,
    private readonly timeoutMs = shared.cpu.watchdogUs / 1000 + GRACE_MS,
  ) {
    this.mailbox = new Mailbox(shared.mailbox);
    this.status = new StatusBlock(shared.status);
    this.direct = new DirectReader(shared);
  }

  /** What `read` would give, where that needs no word with the scan thread. It never overtakes a write. */
  readNow(locations: readonly Location[]): Uint8Array[] | undefined {
    const isUpToDate = this.changes === 0 || (this.queue.length === 0 && this.mailbox.stage === Stage.answered);
    return isUpToDate ? this.direct.read(locations) : undefined;
  }

  async read(locations: readonly Location[]): Promise<Uint8Array[]> {
    const items = locations.map((location) => ({ place: placeOf(location) }));
    return this.request(Verb.read, items);
  }

  async write(writes: readonly DeviceWrite[]): Promise<void> {
    const items = writes.map(({ location, bytes }) => ({ place: placeOf(location, bytes.length), bytes }));
    await this.change(Verb.write, items);
  }

  /** After 'stop' has resolved, the pins are safe and the bus sides give safe values. */
  async setMode(mode: ModeRequest): Promise<void> {
    await this.change(Verb.mode, [], MODE_REQUESTS.indexOf(mode));
  }

  private async change(verb: number, items: Request['items'], mode?: number): Promise<void> {
    this.changes++;
    try {
      await this.request(verb, items, mode);
    } finally {
      this.changes--;
    }
  }

  async clear(what: Clear): Promise<void> {
    await this.change(Verb.clear, [], CLEARS.indexOf(what));
  }

  /** Keeps requests back until the result is called, so that they share a batch and no scan comes between them. */
  hold(): () => void {
    this.holds++;
    return () => {
      this.holds--;
      if (!this.isSending) void this.sendAll();
    };
  }

  private request(verb: number, items: Request['items'], mode = 0): Promise<Uint8Array[]> {
    const words = items.reduce<number>((sum, { place }) => sum + itemWords(place.length), Header.words);
    if (Box.first + words > this.mailbox.words.length) throw new RequestRefused('too-large');
    const work = items.reduce(
      (sum, { place }) => sum + (place.shape === Shape.digits ? place.detail * 4 : place.length),
      0,
    );
    return new Promise((resolve, reject) => {
      this.queue.push({ verb, mode, items, words, work, resolve, reject });
      if (!this.isSending) void this.sendAll();
    });
  }

  private async sendAll(): Promise<void> {
    this.isSending = true;
    while (this.queue.length > 0 && this.holds === 0) {
      // A scan thread that froze in the middle of a batch still owns the mailbox.
      const batch = this.mailbox.stage === Stage.serving ? [] : this.post();
      if (batch.length > 0 && (await this.answered())) this.deliver(batch);
      else for (const request of [...batch, ...this.queue.splice(0)]) request.reject(new RequestRefused('no-answer'));
    }
    this.isSending = false;
  }

  private post(): Request[] {
    const { words, bytes } = this.mailbox;
    let at: number = Box.first;
    let count = 0;
    let work = 0;
    for (const request of this.queue) {
      work += request.work;
      if (count > 0 && work > BATCH_WORK) break;
      if (count === BATCH_REQUESTS || at + request.words > words.length) break;
      words.set([request.verb, request.items.length, request.mode, 0, 0], at);
      at += Header.words;
      for (const { place, bytes: value } of request.items) {
        words.set([place.shape, place.address, place.detail, place.length], at);
        if (value) bytes.set(value, (at + Item.words) * 4);
        at += itemWords(place.length);
      }
      count++;
    }
    words[Box.requests] = count;
    Atomics.store(words, Box.stage, Stage.posted);
    this.status.wakeScan();
    return this.queue.splice(0, count);
  }

  private async answered(): Promise<boolean> {
    const { mailbox } = this;
    let isLate = false;
    // The timer also keeps the event loop alive, which the sleep does not.
    const timer = setTimeout(() => {
      isLate = true;
      wakeups.wakeAsync(mailbox.words);
    }, this.timeoutMs);
    for (let stage = mailbox.stage; stage !== Stage.answered && !isLate; stage = mailbox.stage)
      await wakeups.sleepAsync(mailbox.words, stage);
    clearTimeout(timer);
    // A batch that is withdrawn can never be carried out later.
    return !mailbox.move(Stage.posted, Stage.empty) && mailbox.stage === Stage.answered;
  }

  private deliver(batch: readonly Request[]): void {
    const { words, bytes } = this.mailbox;
    let header: number = Box.first;
    for (const request of batch) {
      const refusal = REFUSALS[words[header + Header.refusal]];
      const values: Uint8Array[] = [];
      let at = header + Header.words;
      for (const { place } of request.verb === Verb.read ? request.items : []) {
        const data = (at + Item.words) * 4;
        values.push(bytes.slice(data, data + place.length));
        at += itemWords(place.length);
      }
      if (refusal) request.reject(new RequestRefused(refusal, words[header + Header.refusedItem]));
      else request.resolve(values);
      header += request.words;
    }
  }
}
