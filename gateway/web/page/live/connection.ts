// The one WebSocket. Values count as live only while heartbeats keep coming on time.
import type { Heartbeat, ServerMessage } from '../../api/types';
import { Store } from '../store';
import { refreshSession } from './session';
import { Subscriptions } from './subscriptions';

/** Three heartbeats. */
const SILENCE_MS = 3000;
const CHECK_MS = 250;
const RETRY_MS = 1000;
const LOGIN_ENDED = 4401;

export type Link =
  | { readonly state: 'connecting' | 'live' | 'needs-login' }
  /** `since` is when values were last live, if ever. */
  | { readonly state: 'lost'; readonly since?: number }
  | { readonly state: 'stalled'; readonly stall: string };

const LIVE: Link = { state: 'live' };

export const link = new Store<Link>({ state: 'connecting' });
/** Changes with each reload and restart. */
export const revision = new Store<string | undefined>(undefined);
export const subscriptions = new Subscriptions();

/** One socket, from the question of who we are to its loss. */
class Attempt {
  private socket: WebSocket | undefined;
  private isOver = false;
  /** By the wall clock, which unlike `performance.now` runs on while a laptop sleeps. */
  private heardAt = Date.now();
  private heartbeat: Heartbeat | undefined;
  private firstBeatAt = 0;
  private leastDelay = Infinity;

  async open(): Promise<void> {
    const session = await refreshSession(SILENCE_MS).catch(() => undefined);
    if (this.isOver) return;
    if (!session) return this.lose();
    if (!session.mayView) {
      link.set({ state: 'needs-login' });
      return this.end();
    }
    this.heardAt = Date.now();
    const socket = (this.socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}/api/v1/live`));
    socket.onopen = () => subscriptions.attach((message) => socket.send(JSON.stringify(message)));
    socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
    socket.onclose = ({ code }) => (code === LOGIN_ENDED ? reconnect() : this.lose());
  }

  checkSilence(): void {
    if (Math.abs(Date.now() - this.heardAt) > SILENCE_MS) this.lose();
  }

  end(): void {
    this.isOver = true;
    subscriptions.detach();
    if (!this.socket) return;
    this.socket.onopen = this.socket.onmessage = this.socket.onclose = null;
    this.socket.close();
  }

  private receive(message: ServerMessage): void {
    // What was queued during a sleep is old news.
    this.checkSilence();
    if (this.isOver) return;
    if (message.type === 'heartbeat') this.beat(message);
    else subscriptions.receive(message);
    if (this.isOver || !this.heartbeat) return;
    const { stall } = this.heartbeat;
    if (stall !== null) link.set({ state: 'stalled', stall });
    else if (subscriptions.areCurrent) link.set(LIVE);
    if (link.value === LIVE) liveAt = this.heardAt;
  }

  private beat(heartbeat: Heartbeat): void {
    const now = Date.now();
    // The two clocks differ, but a difference that grows means that messages queue up on the way.
    const delay = now - heartbeat.time;
    this.leastDelay = Math.min(this.leastDelay, delay);
    if (delay - this.leastDelay > SILENCE_MS) return this.lose();
    this.heardAt = now;
    this.heartbeat = heartbeat;
    this.firstBeatAt ||= now;
    if (now - this.firstBeatAt > heartbeat.everyMs) subscriptions.giveUpWaiting();
    revision.set(heartbeat.revision);
  }

  private lose(): void {
    if (this.isOver) return;
    this.end();
    link.set({ state: 'lost', since: liveAt });
    retry = window.setTimeout(reconnect, RETRY_MS);
  }
}

let attempt: Attempt | undefined;
let retry: number | undefined;
let liveAt: number | undefined;

/** Also after a login or logout, since a socket keeps the rights that it was opened with. */
export function reconnect(): void {
  clearTimeout(retry);
  attempt?.end();
  if (link.value.state !== 'lost') link.set({ state: 'connecting' });
  attempt = new Attempt();
  void attempt.open();
}

export function connect(): void {
  const check = (): void => attempt?.checkSilence();
  setInterval(check, CHECK_MS);
  // The timers of a hidden page are slowed.
  document.addEventListener('visibilitychange', check);
  reconnect();
}
