import type { ModuleFace } from './face';

/** Sampling no faster than this keeps the sum of the longest window small. */
const SAMPLE_US = 1000;

/** One channel of an analog input module: its value, averaged or not, and the extremes of that value. */
export class AnalogInputChannel {
  isEnabled = true;
  isDone = false;
  readonly averagingWord: number;
  private readonly valueWord: number;
  private readonly maximumWord: number;
  private readonly minimumWord: number;
  private value = 0;
  private maximum = 0;
  private minimum = 0;
  private hasExtremes = false;
  private windowUs = 0;
  private spentUs = 0;
  private sum = 0;
  private samples = 0;

  constructor(
    private readonly face: ModuleFace,
    channel: number,
  ) {
    this.averagingWord = face.offset('g', 'averaging', channel);
    this.valueWord = face.offset('g', 'value', channel);
    this.maximumWord = face.offset('g', 'maximum', channel);
    this.minimumWord = face.offset('g', 'minimum', channel);
  }

  /** A window of 0 gives every sample as it is. */
  configure(isEnabled: boolean, windowUs: number): void {
    this.isEnabled = isEnabled;
    this.windowUs = windowUs;
    this.interrupt();
    this.resetExtremes();
  }

  /** Drops the average under way. The value stays, but is no longer done. */
  interrupt(): void {
    this.isDone = false;
    this.spentUs = this.sum = this.samples = 0;
  }

  clearValue(): void {
    this.value = 0;
  }

  resetExtremes(): void {
    this.hasExtremes = false;
    this.maximum = this.minimum = 0;
  }

  convert(sample: number, elapsedUs: number): void {
    this.spentUs += elapsedUs;
    if (this.samples === 0 || this.spentUs >= (this.samples + 1) * SAMPLE_US) {
      this.sum += sample;
      this.samples++;
    }
    if (this.spentUs < this.windowUs) return;
    const value = this.samples === 1 ? this.sum : ((this.sum - (this.sum % this.samples)) / this.samples) | 0;
    this.spentUs = this.sum = this.samples = 0;
    this.value = value;
    if (!this.hasExtremes || value > this.maximum) this.maximum = value;
    if (!this.hasExtremes || value < this.minimum) this.minimum = value;
    this.isDone = this.hasExtremes = true;
  }

  show(): void {
    const { buffer } = this.face;
    buffer[this.valueWord] = this.value;
    buffer[this.maximumWord] = this.maximum;
    buffer[this.minimumWord] = this.minimum;
  }
}
