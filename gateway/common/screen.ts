const MAX_BACKLOG_BYTES = 1024 * 1024;
const WRAP_OFF = '\x1b[?7l';
const WRAP_ON = '\x1b[?7h';

/**
 * The standard streams of a running gateway: log lines scroll, and on a terminal a picture stays below them.
 * A reader that stalls loses output; it never holds up the main thread, which also polls the buses.
 */
export class Screen {
  readonly isTerminal = process.stdout.isTTY === true && process.env.TERM !== 'dumb';
  private picture: readonly string[] = [];
  private dropped = 0;
  private kept = false;

  constructor() {
    // Node writes to a terminal synchronously, and has no public switch for that.
    for (const stream of [process.stdout, process.stderr]) {
      if (stream.isTTY) (stream as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(false);
    }
  }

  log(line: string): void {
    if (process.stderr.writableLength > MAX_BACKLOG_BYTES) {
      this.dropped++;
      return;
    }
    const { picture } = this;
    this.draw([]);
    if (this.dropped > 0) process.stderr.write(`${this.dropped} log lines were lost, because nothing read them\n`);
    this.dropped = 0;
    process.stderr.write(line);
    this.draw(picture);
  }

  print(line: string): void {
    if (process.stdout.writableLength === 0) process.stdout.write(`${line}\n`);
  }

  /** Replaces the picture. Lines are cut at the terminal's edge, so that each takes exactly one row. */
  draw(lines: readonly string[]): void {
    if (this.kept) return;
    if (process.stdout.writableLength > 0 || this.picture.length + lines.length === 0) return;
    const shown = process.stdout.rows > 1 ? lines.slice(0, process.stdout.rows - 1) : lines;
    const up = this.picture.length > 0 ? `\x1b[${this.picture.length}A` : '';
    process.stdout.write(`${up}${WRAP_OFF}${shown.map((line) => `\r\x1b[K${line}\n`).join('')}\r${WRAP_ON}\x1b[J`);
    this.picture = shown;
  }

  /** Leaves the last picture where it is; later lines go below it. */
  keepPicture(): void {
    this.kept = true;
  }
}
