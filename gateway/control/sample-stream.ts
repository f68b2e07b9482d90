import type { CaptureRequest, Sample } from '../interface/taps';
import { ControlClient } from './client';

const POLL_MS = 5;

export interface SampleSink {
  /** Oldest first. A sample's `lost` says that some before it are missing. */
  take(samples: readonly Sample[]): void;
  /** The gateway has gone, a reload took a name away, or `take` threw this. Nothing more comes. */
  fail(error: Error): void;
}

/** A capture in a running gateway, on a connection of its own so that no slow request holds it up. */
export class SampleStream {
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;

  private constructor(
    private readonly client: ControlClient,
    private readonly sink: SampleSink,
  ) {}

  /** Covers every scan that ends from now on. The first of them always gives a sample. */
  static async open(dir: string, request: CaptureRequest, sink: SampleSink): Promise<SampleStream> {
    const stream = new SampleStream(new ControlClient(dir), sink);
    await stream.client.request('capture', request).catch((error: unknown) => {
      stream.close();
      throw error;
    });
    stream.pollSoon();
    return stream;
  }

  /** Hands the sink the samples of all scans that have ended by now. */
  async flush(): Promise<void> {
    if (this.isClosed) return;
    try {
      const samples = await this.client.request('samples', {});
      if (samples.length > 0 && !this.isClosed) this.sink.take(samples);
    } catch (error) {
      if (this.isClosed) return;
      this.close();
      this.sink.fail(error as Error);
    }
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.client.close();
  }

  private pollSoon(): void {
    if (!this.isClosed) this.timer = setTimeout(() => void this.flush().then(() => this.pollSoon()), POLL_MS);
  }
}
