import type { CaseResult } from '../result';

/** A table that another part of `rungate test` adds to the page. All of it is plain text. */
export interface ReportSection {
  readonly title: string;
  readonly summary: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** A whole run, as the report files show it. */
export interface RunReport {
  /** Completes "run on ...". */
  readonly target: string;
  readonly results: readonly CaseResult[];
  readonly isInterrupted?: boolean;
  readonly sections?: readonly ReportSection[];
}
