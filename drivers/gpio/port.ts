// Reads and writes claimed lines, on any thread, without allocating.
import { constants } from 'node:os';
import { MAX_PINS, type EdgeSink, type PinPort } from '../../runtime/scan/ports';
import { errnoText, ioctl, read } from '../linux/libc';
import { EdgeSorter } from './edge-sorter';
import { OnoffPort, type OnoffLines } from './onoff-port';
import { IOCTL, LINE_EVENT, LINE_VALUES, MAX_QUEUED_EVENTS } from './uapi';

/** The lines of one request to the kernel. Bit n of a mask stands for `offsets[n]`. */
export interface ClaimedLines {
  readonly fd: number;
  readonly offsets: readonly number[];
  readonly inverted: number;
  /** The safe values, before any invert. */
  readonly safe: number;
}

export const NO_LINES: ClaimedLines = { fd: -1, offsets: [], inverted: 0, safe: 0 };

export interface ChardevLines {
  readonly inputs: ClaimedLines;
  readonly outputs: ClaimedLines;
}

/** What `openGpio` gives: plain data, valid on every thread of the process until `closeGpio`. */
export type GpioHandle = (ChardevLines | { readonly onoff: OnoffLines }) & {
  /** The output bits that have no line. */
  readonly unclaimed: number;
};

/** Each thread makes a port of its own. */
export function gpioPort(handle: GpioHandle): PinPort {
  const port = 'onoff' in handle ? new OnoffPort(handle.onoff) : new ChardevPort(handle.inputs, handle.outputs);
  const { unclaimed } = handle;
  if (!unclaimed) return port;
  return {
    readInputs: () => port.readInputs(),
    writeOutputs: (levels, mask) => port.writeOutputs(withoutBits(levels, unclaimed), withoutBits(mask, unclaimed)),
    drainEdges: (sink) => port.drainEdges(sink),
    lostEdges: () => port.lostEdges(),
  };
}

/** Takes the `dropped` bits out, and closes the gaps. */
function withoutBits(bits: number, dropped: number): number {
  let kept = 0;
  for (let bit = MAX_PINS - 1; bit >= 0; bit--)
    if (((dropped >> bit) & 1) === 0) kept = (kept << 1) | ((bits >> bit) & 1);
  return kept;
}

const BITS = LINE_VALUES.bits / Int32Array.BYTES_PER_ELEMENT;
const MASK = LINE_VALUES.mask / Int32Array.BYTES_PER_ELEMENT;
const NO_EVENTS = -constants.errno.EAGAIN;

class ChardevPort implements PinPort {
  private readonly values = new Int32Array(new ArrayBuffer(LINE_VALUES.size));
  private readonly events = new Uint16Array(new ArrayBuffer(MAX_QUEUED_EVENTS * LINE_EVENT.size));
  private readonly allInputs: number;
  private readonly edges: EdgeSorter;

  constructor(
    private readonly inputs: ClaimedLines,
    private readonly outputs: ClaimedLines,
  ) {
    this.allInputs = (2 ** inputs.offsets.length - 1) | 0;
    this.edges = new EdgeSorter(inputs.offsets, inputs.inverted);
  }

  readInputs(): number {
    if (this.allInputs === 0) return 0;
    this.values[MASK] = this.allInputs;
    check('read the GPIO inputs', ioctl(this.inputs.fd, IOCTL.getValues, this.values));
    return this.values[BITS] ^ this.inputs.inverted;
  }

  writeOutputs(levels: number, mask: number): void {
    if (mask === 0) return;
    this.values[BITS] = levels ^ this.outputs.inverted;
    this.values[MASK] = mask;
    check('write the GPIO outputs', ioctl(this.outputs.fd, IOCTL.setValues, this.values));
  }

  /** One read empties the kernel's queue, so a storm of edges cannot hold the tick here. */
  drainEdges(sink: EdgeSink): void {
    if (this.allInputs === 0) return;
    const bytes = read(this.inputs.fd, this.events);
    if (bytes !== NO_EVENTS) check('read the GPIO edges', bytes);
    this.edges.deliver(this.events, bytes > 0 ? bytes / LINE_EVENT.size : 0, sink);
  }

  lostEdges(): number {
    return this.edges.lost;
  }
}

function check(action: string, result: number): void {
  if (result < 0) throw new Error(`Cannot ${action}: ${errnoText(result)}.`);
}
