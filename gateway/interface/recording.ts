// A recording in progress, as `gateway.record` gives it.

export interface RecordRequest {
  readonly bufferKb: number;
  /** Nothing later than this after the start is given, however late the recorder is to leave. */
  readonly forUs?: number;
}

export interface Taken {
  readonly lines: readonly string[];
  /** More lines are waiting. */
  readonly more: boolean;
}

export interface Recording {
  take(): Promise<Taken>;
  close(): void;
}
