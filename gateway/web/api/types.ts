// What the API sends and takes, as docs/web-api.md describes it. The page loads this file too, so it imports nothing.

export type ErrorCode =
  | 'bad-request'
  | 'unauthorized'
  | 'forbidden'
  | 'not-found'
  | 'method-not-allowed'
  | 'refused'
  | 'too-large'
  | 'unsupported-type'
  | 'too-many'
  | 'internal'
  | 'unavailable';

export interface Problem {
  readonly code: ErrorCode;
  /** A sentence for the user. */
  readonly message: string;
}

/** The body of every reply that is not a success. */
export interface ErrorBody {
  readonly error: Problem;
}

export type Mode = 'run' | 'stop' | 'pause';
export type StopCause = 'switch' | 'remote-contact' | 'remote' | 'instruction' | 'error' | 'crash';

export interface SourcePlace {
  readonly file?: string;
  readonly line?: number;
  readonly program?: string;
  /** The text of that line, as it was compiled. */
  readonly text?: string;
}

export interface Fault extends SourcePlace {
  /** Null for trouble that is not the CPU's, such as a crash. */
  readonly code: number | null;
  readonly message: string;
}

export interface PastFault extends Fault {
  /** ISO 8601. */
  readonly first: string;
  readonly last: string;
  readonly count: number;
}

export interface Jitter {
  readonly p50Us: number;
  readonly p99Us: number;
  readonly maxUs: number;
}

/** A device with what people call it. */
export interface Named {
  readonly device: string;
  readonly comment?: string;
  readonly labels: readonly string[];
}

export interface ForceView extends Named {
  readonly value: number;
  /** Who made it. */
  readonly source: string;
  /** ISO 8601. */
  readonly since: string;
}

export interface ModuleHealth {
  readonly name: string;
  readonly online: boolean;
  /** The rest is there only for a module on a real bus. */
  readonly state?: string;
  readonly awaitsRejoin?: boolean;
  readonly requests?: number;
  readonly errors?: number;
  readonly roundTripUs?: number | null;
  readonly lastFault?: string | null;
  readonly stalled?: boolean;
}

export interface PeerHealth extends Required<Omit<ModuleHealth, 'awaitsRejoin' | 'stalled'>> {
  readonly state: 'connecting' | 'online' | 'lost' | 'refusing' | 'wrong' | 'stalled' | 'simulated';
  readonly address: string;
  readonly losses: number;
}

export interface StatusView {
  readonly name: string;
  readonly revision: string;
  readonly simulated: boolean;
  readonly realTime: boolean;
  readonly mode: Mode;
  readonly stopCause: StopCause | null;
  /** The cause in words that follow the mode, such as "by the STOP instruction". */
  readonly why: string | null;
  readonly error: Fault | null;
  readonly plantFault: Fault | null;
  readonly storageAlarm: string | null;
  /** What UMSG shows. */
  readonly message: string | null;
  readonly scan: {
    readonly count: number;
    readonly meanUs: number;
    readonly maxUs: number;
    readonly overruns: number;
    /** The constant scan, or 0 for a free-running one. */
    readonly periodUs: number;
    readonly watchdogUs: number;
  };
  /** How long after their deadlines the ticks and the scans began. */
  readonly jitter: { readonly tick: Jitter; readonly scan: Jitter };
  readonly lostEdges: number;
  /** The first 64 F that are on, by number. Null while the scan does not answer. */
  readonly annunciators: readonly Named[] | null;
  readonly annunciatorCount: number | null;
  readonly pulseRefusals: readonly Fault[];
  readonly forces: readonly ForceView[];
  readonly modules: readonly ModuleHealth[];
  readonly peers: readonly PeerHealth[];
}

export interface ErrorsView {
  /** The latest first. */
  readonly errors: readonly PastFault[];
}

/** A bit is 0 or 1. A real that JSON has no number for is "NaN", "Infinity", "-Infinity" or "-0". */
export type JsonValue = number | string | readonly JsonValue[] | { readonly [member: string]: JsonValue };

export interface Reading {
  /** As it was asked for. */
  readonly name: string;
  /** Why there is no value. */
  readonly error?: string;
  readonly value?: JsonValue;
  /** As a declaration spells it: BOOL, INT, REAL, STRING[32], ARRAY[0..3] OF INT. */
  readonly type?: string;
  /** The device that it starts at, if any. */
  readonly device?: string;
  readonly comment?: string;
  /** For an X or a Y on a pin: the line's name. */
  readonly pin?: string;
  /** The module that it belongs to. */
  readonly module?: string;
  readonly constant?: true;
  /** It is made of X or Y points. */
  readonly forcible?: true;
  readonly forced?: true;
  /** Its module does not answer, so the value is not the field's. */
  readonly lost?: true;
}

export interface ValuesView {
  /** In the order of the names, and all from between the same two scans. */
  readonly readings: readonly Reading[];
}

export interface RackPoint extends Named {
  readonly direction: 'input' | 'output';
  /** What the module's profile calls it. */
  readonly signal?: string;
  /** The GPIO line, and its terminal on the user's board. */
  readonly pin?: string;
  readonly terminal?: string;
  readonly inverted?: boolean;
  /** An output's value outside RUN. */
  readonly safe?: number;
  /** An input that a write sets, since nothing real feeds it. */
  readonly clickable: boolean;
}

export interface RackWord extends Named {
  /** The name to read it by: the device, with `:dint` for a 32-bit value. */
  readonly name: string;
  readonly signal?: string;
  /** An input value that a write sets, since nothing real feeds it. */
  readonly clickable: boolean;
}

export interface RackModule {
  /** Its health is the entry of this name in the status. */
  readonly name: string;
  readonly kind: 'modbus' | 'serial' | 'iio' | 'mc' | 'local';
  /** Of a station, which has no slot. `head` is then its network's, and `buffer` holds its word devices. */
  readonly station?: { readonly network: number; readonly number: number };
  /** The profile's type name, such as QD62. */
  readonly typeName?: string;
  /** In hexadecimal, such as "20". */
  readonly head: string;
  /** The X and Y numbers that it occupies. */
  readonly size: number;
  readonly bufferWords: number;
  /** `link` is the serial port, or the host and port. */
  readonly bus?: { readonly name: string; readonly type: string; readonly link: string; readonly unit: number };
  readonly onLoss: 'clear' | 'hold' | 'stop';
  readonly points: readonly RackPoint[];
  readonly buffer: readonly RackWord[];
}

export interface RackView {
  readonly revision: string;
  readonly simulated: boolean;
  readonly board: string;
  readonly gpio: readonly RackPoint[];
  /** X and Y that have a comment or a label, but neither a pin nor a module. */
  readonly unwired: readonly RackPoint[];
  readonly modules: readonly RackModule[];
}

/** What a client sends on the WebSocket. A subscription takes the place of any with the same id. */
export type ClientMessage =
  | { readonly type: 'subscribe'; readonly id: number; readonly topic: string; readonly params?: unknown }
  | { readonly type: 'unsubscribe'; readonly id: number };

/** Sent on connecting, after a reload, and every `everyMs`. */
export interface Heartbeat {
  readonly type: 'heartbeat';
  /** As `Date.now()` in the gateway. */
  readonly time: number;
  readonly everyMs: number;
  /** Changes with each reload and restart: fetch again whatever came from the project. */
  readonly revision: string;
  /** What makes no progress, such as "the scan thread". No value is live while there is one. */
  readonly stall: string | null;
}

export type ServerMessage =
  | Heartbeat
  | { readonly type: 'update'; readonly id: number; readonly data: unknown }
  /** The id is null for a message that had none. Unless `ended`, the subscription goes on, and updates may follow. */
  | { readonly type: 'error'; readonly id: number | null; readonly error: Problem; readonly ended: boolean };
