// The page loads this file too, so it imports only types.

export interface RoutineEntry {
  readonly name: string;
  readonly kind: 'function' | 'function-block';
  readonly file: string;
  readonly line: number;
}
