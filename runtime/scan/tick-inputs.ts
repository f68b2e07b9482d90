import { ForceSet, UNFORCED } from '../memory/force-set';
import { IO_POINTS } from '../memory/slot-set';
import { EdgeQueue, FORCE_EVENT, UNFORCE_EVENT } from './edge-queue';
import type { EdgeSink, PinPort } from './ports';
import type { SharedState } from './shared-state';

/** The tick's view of X: the edges of pins and of the scan's queue, with forces laid over them. */
export class TickInputs {
  /** Each X as it was after the last edge passed on. */
  readonly levels = new Uint8Array(IO_POINTS);
  lostEdges = 0;
  /** Follows the queue, so that a force which lasts less than a tick still gives both its edges. */
  private readonly isForced = new Uint8Array(IO_POINTS);
  /** For a forced X, the level that its source has meanwhile. */
  private readonly beneath = new Uint8Array(IO_POINTS);
  private readonly forces: ForceSet;
  private readonly queue: EdgeQueue;
  private readonly pinPoints: Int32Array;
  private readonly scanLevels: Uint8Array;

  private readonly pinEdges: EdgeSink = {
    edge: (pin, level, stamp) => this.sourceEdge(this.pinPoints[pin], level, stamp),
  };
  private readonly queuedEdges: EdgeSink = {
    edge: (event, level, stamp) => {
      if (event < FORCE_EVENT) this.sourceEdge(event, level, stamp);
      else if (event < UNFORCE_EVENT) this.force(event - FORCE_EVENT, level, stamp);
      else this.force(event - UNFORCE_EVENT, UNFORCED, stamp);
    },
  };

  constructor(
    shared: SharedState,
    private readonly pins: PinPort | undefined,
    private readonly sink: EdgeSink,
  ) {
    this.forces = new ForceSet(shared.forces.X);
    this.queue = new EdgeQueue(shared.inputEdges);
    this.pinPoints = Int32Array.from(shared.plan.inputs, ({ x }) => x);
    this.scanLevels = new Uint8Array(shared.inputLevels);
    this.readLevels();
  }

  /** Passes on each waiting edge, by its X number. */
  drain(): void {
    const { pins, queue } = this;
    // The queue comes first, so that no edge of a pin gets past a force that was made before it.
    queue.drain(this.queuedEdges);
    pins?.drainEdges(this.pinEdges);
    const lost = queue.lost + (pins === undefined ? 0 : pins.lostEdges());
    if (lost === this.lostEdges) return;
    this.lostEdges = lost;
    this.readLevels();
  }

  private sourceEdge(x: number, level: number, stamp: number): void {
    if (this.isForced[x] === 0) this.pass(x, level, stamp);
    else this.beneath[x] = level;
  }

  /** `level` may be UNFORCED. */
  force(x: number, level: number, stamp: number): void {
    if (this.isForced[x] === 0) this.beneath[x] = this.levels[x];
    this.isForced[x] = level === UNFORCED ? 0 : 1;
    const next = level === UNFORCED ? this.beneath[x] : level;
    if (next !== this.levels[x]) this.pass(x, next, stamp);
  }

  private pass(x: number, level: number, stamp: number): void {
    this.levels[x] = level;
    this.sink.edge(x, level, stamp);
  }

  private readLevels(): void {
    const { beneath, forces, pinPoints } = this;
    beneath.set(this.scanLevels);
    const pinLevels = this.pins === undefined || pinPoints.length === 0 ? -1 : this.pins.readInputs();
    for (let pin = 0; pinLevels >= 0 && pin < pinPoints.length; pin++) beneath[pinPoints[pin]] = (pinLevels >> pin) & 1;
    for (let x = 0; x < IO_POINTS; x++) {
      const level = forces.level(x);
      this.isForced[x] = level === UNFORCED ? 0 : 1;
      this.levels[x] = level === UNFORCED ? beneath[x] : level;
    }
  }
}
