import { ErrorCode, OK } from '../instructions/error-codes';
import { Operand } from '../instructions/operand';
import { FrameExchange } from '../memory/frame-exchange';
import type { ModuleArea } from '../memory/layout';
import { MODULE_STATES, type ModuleImage } from '../memory/module-image';
import { BEHAVIOURS } from '../modules/behaviours';
import { ModuleFace, type Behaviour } from '../modules/face';
import { AutoRefresh } from './auto-refresh';
import { isStation, type ModulePlan } from './io-plan';
import { ModuleCells, type LinkedImages } from './module-cells';
import { NONE } from './status';

const WAITING = MODULE_STATES.indexOf('waiting');
const ONLINE = MODULE_STATES.indexOf('online');
const LOST = MODULE_STATES.indexOf('lost');
const REFUSED = MODULE_STATES.indexOf('refused');
const IDLE = MODULE_STATES.indexOf('idle');

/** The scan's end of one module's image, and its state; `memory/module-image.ts` tells how the exchange works. */
export class ModuleLink {
  readonly plan: ModulePlan;
  readonly cells: ModuleCells;
  private readonly stateWord: Int32Array;
  private readonly polls: FrameExchange;
  private readonly isStation: boolean;
  private readonly onlineRelay: Operand | undefined;
  private readonly behaviour: Behaviour | undefined;
  private readonly autoRefresh: AutoRefresh;
  private state = NONE;
  /** The state that the bus last gave. */
  private onBus = NONE;
  private sincePollUs = 0;

  constructor(
    image: ModuleImage,
    private readonly area: ModuleArea,
    private readonly images: LinkedImages,
    private readonly simulated: boolean,
  ) {
    const { plan } = image;
    this.plan = plan;
    this.stateWord = new Int32Array(image.state);
    this.polls = new FrameExchange(image.inputs);
    this.isStation = isStation(plan);
    if (plan.intelligent) {
      // Before the cells wire their own points, whose safe values must stand.
      images.inputs.wire(plan.head, plan.points, !simulated);
      images.outputs.wire(plan.head, plan.points, 0);
    }
    this.cells = new ModuleCells(image, area, images, simulated);
    const { buffer, feed } = this.cells;
    this.autoRefresh = new AutoRefresh(plan.autoRefresh ?? [], buffer, images.memory);
    if (plan.online) {
      const { address, shape, detail } = plan.online;
      this.onlineRelay = Object.assign(new Operand(images.memory), { address, shape, detail });
    }
    if (plan.intelligent) {
      const { profile } = plan.intelligent;
      const face = new ModuleFace(profile, plan.head, buffer, images.inputs, images.outputs);
      this.behaviour = BEHAVIOURS[profile.behaviour](face, plan.intelligent, image, feed);
    }
  }

  get isOnline(): boolean {
    return this.state === ONLINE;
  }

  get isWaiting(): boolean {
    return this.state === WAITING;
  }

  get isLost(): boolean {
    return this.state === LOST;
  }

  /** The error with which this module stops the CPU, or OK. */
  get stopError(): number {
    return this.plan.onLoss === 'stop' && this.state !== WAITING && this.state !== IDLE ? this.fault : OK;
  }

  private get fault(): number {
    if (this.state === ONLINE) return OK;
    return this.state === REFUSED ? ErrorCode.moduleRefused : ErrorCode.moduleLost;
  }

  private get clearsInputs(): boolean {
    return this.state !== ONLINE && this.plan.onLoss !== 'hold';
  }

  powerOn(): void {
    this.cells.powerOn();
    this.behaviour?.powerOn();
    this.state = NONE;
  }

  /** Once `overdue`, a module that has never answered counts as lost. */
  takeInputs(overdue: boolean, elapsedUs: number): void {
    // An atomic read costs several plain ones, and only a new state has a poll that must be seen with it.
    if (this.stateWord[0] !== this.onBus) this.onBus = Atomics.load(this.stateWord, 0);
    const { onBus, cells } = this;
    // However slow the scan, it sees the refusal that took a value away.
    const hasDropped = cells.dropRefusedValues(this.behaviour) && onBus === ONLINE;
    const reported = this.behaviour?.refuses || hasDropped ? REFUSED : onBus;
    let state = reported === WAITING && overdue ? LOST : reported;
    // The poll comes first, so that a module which rejoins never shows the values from before its loss.
    if (state === ONLINE && this.polls.receive()) {
      this.sincePollUs = 0;
      cells.applyPoll(this.polls.received);
    } else if (state === ONLINE && this.isSilentAfter(elapsedUs)) state = LOST;
    if (state !== this.state) this.enter(state);
    // Link refresh undoes whatever else has written to an input.
    else if (this.isStation && state !== WAITING) cells.showStoredInputs(this.clearsInputs);
    cells.feed.isOnline = state === ONLINE;
    cells.feed.elapsedUs = elapsedUs;
    this.behaviour?.show();
    this.autoRefresh.copy('to');
    this.onlineRelay?.setBit(state === ONLINE ? 1 : 0);
  }

  sendOutputs(): void {
    this.autoRefresh.copy('from');
    this.behaviour?.obey();
    this.cells.sendOutputs();
  }

  private isSilentAfter(elapsedUs: number): boolean {
    const { silenceUs } = this.plan;
    if (silenceUs === undefined || this.simulated) return false;
    this.sincePollUs += Math.min(elapsedUs, silenceUs - this.sincePollUs);
    return this.sincePollUs === silenceUs;
  }

  private enter(state: number): void {
    const { runs, head, points } = this.plan;
    const { memory, inputs } = this.images;
    this.state = state;
    memory.setRegister(this.area.faultAddress, this.fault);
    if (state === WAITING) return;
    const clear = this.clearsInputs;
    if (state === ONLINE) inputs.reconnect(head, points);
    // A behaviour's ready signal must drop, whatever becomes of its values.
    else inputs.disconnect(head, points, clear || this.behaviour !== undefined);
    for (let index = 0; this.isStation && index < runs.length; index++) {
      const { area, offset, count } = runs[index];
      if (area !== 'X') continue;
      if (state === ONLINE) inputs.reconnect(offset, count);
      else inputs.disconnect(offset, count, clear);
    }
    this.cells.showStoredInputs(clear);
  }
}
