// What a listener needs to know of the protocol that it carries.

/** From `frameLength`: too few bytes have come to tell. */
export const NEED_MORE = 0;
/** From `frameLength`: this is no frame, so there is no telling where the next would start. */
export const NOT_A_FRAME = -1;

/** Over TCP, one object stands for a connection for as long as that lasts. Over UDP, each datagram has its own. */
export interface Client {
  readonly transport: 'tcp' | 'udp';
  readonly address: string;
  readonly port: number;
  /** For the log: "MC protocol client 10.0.0.7". */
  readonly source: string;
  /** Ends a TCP connection after the reply that is being made. */
  close(): void;
}

/** Nothing, for a request that gets no reply. */
export type Reply = Uint8Array | undefined;

export interface Protocol {
  /** For messages: "Modbus". */
  readonly name: string;
  /** Where the project file sets it up: "servers.modbus". */
  readonly key: string;
  readonly maxFrameBytes: number;
  /** The whole length of the frame that `bytes` starts with, which may be more than has come. `bytes` is never empty. */
  frameLength(bytes: Buffer): number;
  /** Gets one whole frame. A connection's next frame waits for the reply. If it throws, the connection is closed. */
  handle(frame: Buffer, client: Client): Reply | Promise<Reply>;
  /** A last reply to bytes that are no frame, too long a one, or a datagram of another length than it states. */
  refuse?(bytes: Buffer, client: Client): Reply;
}

export interface Listener {
  readonly port: number;
  close(): Promise<void>;
}
