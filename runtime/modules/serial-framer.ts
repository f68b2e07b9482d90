import type { Framing, SerialFault } from './serial-plan';

/** A whole frame, one byte to a character, or the reason why there is none. */
export type Frame = { readonly text: string; readonly fault?: undefined } | { readonly fault: SerialFault };

const INCOMPLETE = 'a frame was incomplete';

/** Cuts a stream into frames. Every byte ends up in a whole frame or in a reported fault. */
export class Framer {
  private text = '';
  private fault: SerialFault | undefined = undefined;
  private quietMs = 0;
  private justJoined = false;

  constructor(
    private readonly framing: Framing,
    private readonly deliver: (frame: Frame) => void,
  ) {}

  /** The port has just opened, perhaps in the middle of a frame. */
  join(): void {
    this.justJoined = true;
    this.quietMs = 0;
  }

  take(bytes: string): void {
    // What follows a silence may be a new frame, so its loss is reported too.
    if (this.fault && this.quietMs >= this.framing.gapMs) this.deliver({ fault: INCOMPLETE });
    this.quietMs = 0;
    if (this.justJoined) this.spoil(INCOMPLETE);
    this.justJoined = false;
    for (const byte of bytes) this.add(byte);
  }

  pass(ms: number): void {
    this.quietMs += ms;
    if (this.quietMs < this.framing.gapMs) return;
    this.justJoined = false;
    // The rest may yet come, and must not pass for a frame of its own.
    if (this.framing.delimiter === undefined) this.cut();
    else if (this.text !== '') this.spoil(INCOMPLETE);
  }

  /** Gives up the frame that has begun. */
  cut(): void {
    if (this.text !== '') this.spoil(INCOMPLETE);
    this.clear();
  }

  clear(): void {
    this.text = '';
    this.fault = undefined;
  }

  private add(byte: string): void {
    const { delimiter, length, binary } = this.framing;
    this.text += byte;
    if (delimiter !== undefined && this.text.endsWith(delimiter)) {
      if (!this.fault) this.deliver({ text: this.text.slice(0, -delimiter.length) });
      return this.clear();
    }
    if (!binary && (byte === '\0' || byte > '\x7f')) this.spoil('a frame held noise');
    if (delimiter !== undefined && this.text.length >= length + delimiter.length) this.spoil('a frame was too long');
    if (this.fault) this.text = this.text.slice(-(delimiter?.length ?? 1));
    else if (delimiter === undefined && this.text.length === length) {
      this.deliver({ text: this.text });
      this.text = '';
    }
  }

  /** Reports once, and discards up to the next delimiter or, with fixed lengths, the next silence. */
  private spoil(fault: SerialFault): void {
    if (!this.fault) this.deliver({ fault });
    this.fault ??= fault;
  }
}
