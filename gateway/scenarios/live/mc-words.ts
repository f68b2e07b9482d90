import { formatBufferWord } from '../../../runtime/memory/devices';
import type { Layout } from '../../../runtime/memory/layout';
import type { PointWrite } from '../../../runtime/points/values';
import { remotePoint } from '../../targets/mc-names';
import type { McTarget } from '../../targets/mc-target';
import type { BufferWord } from './mc-undo';

/** The words of buffer memory that a case has written over MC protocol. */
export class McWords {
  readonly all = new Map<string, BufferWord>();

  constructor(
    private readonly cpu: McTarget,
    private readonly layout: Layout,
  ) {}

  /** Before the writes are sent. */
  async note(writes: readonly PointWrite[]): Promise<void> {
    const words = writes.filter(({ location }) => location.device === 'G').flatMap((write) => this.wordsOf(write));
    if (words.length === 0) return;
    const now = await this.cpu.read(words.map(({ device }) => device));
    words.forEach(({ device, value }, at) => {
      const { before = Number(now[at]), written = [] } = this.all.get(device) ?? {};
      this.all.set(device, { device, before, written: [...written.slice(-1), value] });
    });
  }

  private wordsOf({ location, bytes }: PointWrite): { device: string; value: number }[] {
    const { unit = 0, number } = remotePoint(location, this.layout).head;
    const words = new Int16Array(Math.ceil(bytes.length / 2));
    new Uint8Array(words.buffer).set(bytes);
    return [...words].map((value, at) => ({ device: formatBufferWord(unit, number + at), value }));
  }
}
