// Another station that speaks MC protocol, as its users see it. `Status` names these types, so there is no code here.
import type { Block, McClient, WordsWrite } from '../mc/client';

export interface PeerSettings {
  /** As `status` shows it, such as `cpu2`. */
  readonly name: string;
  readonly host: string;
  readonly port: number;
  readonly password?: string;
  /** A peer that does not finish a cyclic job within this time is lost. The default is `LOSS_MS`. */
  readonly lossMs?: number;
  /** For a port that takes a single connection. A slow request then does hold up the cyclic jobs. */
  readonly hasOneConnection?: boolean;
}

/**
 * `connecting` lasts until the first answer or the first failure. A `lost` peer does not answer. One that is `refusing`
 * answers a cyclic job with an end code, a `wrong` one is another station than the project names, and a `stalled` one
 * answers but does not scan.
 */
export type PeerState = 'connecting' | 'online' | 'lost' | 'refusing' | 'wrong' | 'stalled' | 'simulated';

export interface PeerStatus {
  readonly name: string;
  /** Its data is fresh. */
  readonly online: boolean;
  readonly state: PeerState;
  /** Such as `mc://127.0.0.1:5008`. */
  readonly address: string;
  readonly requests: number;
  readonly errors: number;
  /** How often it has gone from online to any other state. */
  readonly losses: number;
  /** Of the latest cyclic job. */
  readonly roundTripUs: number | null;
  readonly lastFault: string | null;
}

export type Outcome<Value = void> =
  | { readonly kind: 'done'; readonly value: Value }
  | { readonly kind: 'refused'; readonly endCode: number; readonly why: string }
  /** The peer has not seen the request, and never will. */
  | { readonly kind: 'not-sent'; readonly why: string }
  /** The request left and no reply came. The peer may have carried it out, or may yet. It is not sent again. */
  | { readonly kind: 'unknown'; readonly why: string };

export interface RequestOptions {
  /** For the wait in the queue and the reply together. The default is `REQUEST_MS`. */
  readonly timeoutMs?: number;
  /** Withdraws a request that has not left yet. */
  readonly signal?: AbortSignal;
}

export interface RelayOptions extends RequestOptions {
  /** The gateways that have relayed it before. Each count has its own connections, so no request waits for itself. */
  readonly hops?: number;
}

export interface CyclicJob {
  /** From one start to the next. A peer that is not online is tried less often. */
  readonly everyMs: number;
  /**
   * One exchange. It lets the client's errors pass, and throws `PeerFault` when the answer shows a fault. 'undecided'
   * leaves the peer's state as it is, and has the job run again soon.
   */
  run(client: McClient): Promise<void> | Promise<'undecided' | undefined>;
  /** The peer is not online, so what `run` brought is stale. Called at each change to such a state. */
  lost?(status: PeerStatus): void;
}

/** Cyclic jobs, one-off requests and relayed frames each have their own connections. No promise here rejects. */
export interface Peer {
  readonly name: string;
  /** Nothing is contacted: jobs never run, and only a simulated CPU's devices can be read and written. */
  readonly isSimulated: boolean;
  status(): PeerStatus;
  /** Gives what ends the job. A peer is online while all its jobs succeed, and it shows that it scans. */
  cycle(job: CyclicJob): () => void;
  /** One request, so at most `Limit.words`. Reads and writes leave in the order of the calls. */
  read(block: Block, options?: RequestOptions): Promise<Outcome<Buffer>>;
  write(write: WordsWrite, options?: RequestOptions): Promise<Outcome>;
  /** Any other request, in the same queue. `ask` must make only one that changes anything, and make it last. */
  request<Value>(ask: (client: McClient) => Promise<Value>, options?: RequestOptions): Promise<Outcome<Value>>;
  /** Sends a whole 3E or 4E frame, binary or ASCII, as it is. The whole reply is `done`, whatever its end code. */
  relay(frame: Buffer, options?: RelayOptions): Promise<Outcome<Buffer>>;
  /** Ends all that is pending, and takes the peer out of `status`. */
  close(): void;
}
