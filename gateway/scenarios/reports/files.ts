import { accessSync, constants, existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { reasonOf } from '../../../drivers/errors';
import { CommandError, Exit } from '../../common/command-error';
import type { Observe } from '../observer';
import type { CaseResult } from '../result';
import { failureDetail, htmlReport } from './html';
import { junitReport } from './junit';
import type { Markup } from './markup';
import type { RunReport } from './run-report';
import { Tracer, type TraceUses } from './tracer';
import { VcdCases } from './vcd-cases';

export interface ReportPaths {
  readonly junit?: string;
  readonly vcd?: string;
  readonly html?: string;
}

/** The report files of one run. */
export class ReportFiles {
  readonly areWanted: boolean;
  private vcd: VcdCases | undefined;
  private readonly details = new Map<string, Markup>();

  /** Touches nothing, so a wrong path, or a run that never begins, leaves every earlier report as it is. */
  constructor(private readonly paths: ReportPaths) {
    const given = [paths.junit, paths.vcd, paths.html].filter((path) => path !== undefined);
    this.areWanted = given.length > 0;
    const twice = given.find((path, at) => given.findIndex((other) => resolve(other) === resolve(path)) < at);
    if (twice !== undefined) throw new CommandError(`two reports cannot both be written to ${twice}.`, Exit.usage);
    const program = given.find((path) => /\.(ya?ml|st|il|csv|rec)$/i.test(path));
    if (program !== undefined)
      throw new CommandError(`${program} is no name for a report. Was the report's own name left out?`, Exit.usage);
    for (const path of given) writing(path, checkWritable);
  }

  /** Empties the files, so that a killed run leaves no older report. Gives the observers that the reports need. */
  open(): Observe[] {
    const { paths } = this;
    for (const path of [paths.junit, paths.html]) writing(path, (each) => save(each, ''));
    const vcd = (this.vcd = writing(paths.vcd, (path) => new VcdCases(path)));
    const uses: TraceUses = {
      dump: vcd && ((name, signals) => vcd.begin(name, signals)),
      failed:
        paths.html === undefined
          ? undefined
          : (result, trace, failure) => void this.details.set(keyOf(result), failureDetail(trace, failure)),
    };
    return uses.dump || uses.failed ? [(running) => Tracer.attach(running, uses)] : [];
  }

  /** The VCD comes last, since it is the one that may fill a disk. */
  write(report: RunReport): void {
    writing(this.paths.junit, (path) => save(path, junitReport(report)));
    writing(this.paths.html, (path) =>
      save(
        path,
        htmlReport(report, (result) => this.details.get(keyOf(result))),
      ),
    );
    writing(this.paths.vcd, () => this.vcd?.close());
  }
}

/** A live run may add to a result after its trace has ended. */
const keyOf = ({ file, line, name }: CaseResult): string => JSON.stringify([file, line, name]);

function checkWritable(path: string): void {
  let nearest = resolve(path);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  const isThere = nearest === resolve(path);
  if (statSync(nearest).isDirectory() === isThere)
    throw new Error(isThere ? 'it is a folder' : `${nearest} is not a folder`);
  accessSync(nearest, constants.W_OK);
}

function save(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function writing<Result>(path: string | undefined, work: (path: string) => Result): Result | undefined {
  try {
    return path === undefined ? undefined : work(path);
  } catch (error) {
    throw new CommandError(`cannot write ${path}: ${reasonOf(error)}`, Exit.usage);
  }
}
