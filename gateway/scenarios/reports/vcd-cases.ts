import { UNKNOWN, type Signal } from '../trace/signal';
import { showTime } from './figures';
import { VcdWriter } from './vcd';

const GAP_US = 10_000;

/** A case's part of a file that takes every change. Times count from the start of the case. */
export interface CaseDump {
  change(atUs: number, signal: number, value: number): void;
  end(endUs: number, outcome: string): void;
}

/** Lays cases one after another. `in_case` is off between them, and `case_number` counts them as the header does. */
export class VcdCases {
  private readonly writer: VcdWriter;
  private readonly inCase: number;
  private readonly caseNumber: number;
  private count = 0;
  private endUs = 0;

  constructor(path: string) {
    this.writer = new VcdWriter(path);
    this.inCase = this.writer.declare({ name: 'in_case', kind: 'bit' });
    this.caseNumber = this.writer.declare({ name: 'case_number', kind: 'integer' });
  }

  begin(name: string, signals: readonly Signal[]): CaseDump {
    const { writer, inCase, caseNumber } = this;
    const number = ++this.count;
    const startUs = number === 1 ? 0 : (Math.ceil(this.endUs / GAP_US) + 1) * GAP_US;
    const declared = signals.map((signal) => writer.declare(signal));
    writer.change(startUs, inCase, 1);
    writer.change(startUs, caseNumber, number);
    return {
      change: (atUs, signal, value) => writer.change(startUs + atUs, declared[signal], value),
      end: (endUs, outcome) => {
        // One more millisecond, so that the values which the last step saw have a length.
        this.endUs = startUs + (Math.floor(endUs / 1000) + 1) * 1000;
        for (const signal of declared) writer.change(this.endUs, signal, UNKNOWN);
        writer.change(this.endUs, inCase, 0);
        writer.change(this.endUs, caseNumber, 0);
        writer.note(`case ${number}, from ${showTime(startUs)}, ${outcome}: ${name}`);
      },
    };
  }

  close(): void {
    this.writer.close();
  }
}
