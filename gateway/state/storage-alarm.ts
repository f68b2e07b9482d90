import { causeOf } from '../../drivers/errors';

const HUNG_MS = 5000;
const RETRY_MS = 1000;
const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EROFS: 'the disk is read-only',
};

/** On from a write that fails or hangs until every kind of write has worked again. */
export class StorageAlarm {
  message: string | undefined;
  private readonly failures = new Map<unknown, string>();

  constructor(
    private readonly stateDir: string,
    private readonly changed: (message: string | undefined) => void,
  ) {}

  /** Whether the write worked. */
  async attempt(writer: unknown, write: () => Promise<void>): Promise<boolean> {
    const timer = setTimeout(() => this.note(writer, 'the disk does not answer'), HUNG_MS).unref();
    const cause = await write().then(() => undefined, causeOf);
    clearTimeout(timer);
    this.note(writer, cause && (CAUSES[cause] ?? cause));
    return cause === undefined;
  }

  private note(writer: unknown, cause: string | undefined): void {
    if (cause) this.failures.set(writer, cause);
    else this.failures.delete(writer);
    const [first] = this.failures.values();
    const message = first && `cannot save state in ${this.stateDir}: ${first}`;
    if (message !== this.message) this.changed((this.message = message));
  }
}

/** Keeps a small file up to date: one write at a time, only after a change, and again after a failure. */
export class Saver<Content> {
  private wanted: Content | undefined;
  private saved: string | undefined;
  private tried = { text: '', at: 0 };
  private writing: Promise<void> | undefined;

  constructor(
    private readonly alarm: StorageAlarm,
    private readonly write: (content: Content) => Promise<void>,
  ) {}

  /** Settles once this content, or a later one, has been tried. */
  save(content: Content | undefined): Promise<void> {
    this.wanted = content;
    if (!this.writing && this.isDue()) this.writing = this.catchUp();
    return this.writing ?? Promise.resolve();
  }

  private isDue(): boolean {
    const text = JSON.stringify(this.wanted);
    if (this.wanted === undefined || text === this.saved) return false;
    return text !== this.tried.text || performance.now() - this.tried.at >= RETRY_MS;
  }

  private async catchUp(): Promise<void> {
    do {
      const content = this.wanted as Content;
      const text = JSON.stringify(content);
      this.saved = (await this.alarm.attempt(this, () => this.write(content))) ? text : undefined;
      this.tried = { text, at: performance.now() };
    } while (this.isDue());
    this.writing = undefined;
  }
}
