import { reasonOf } from '../../drivers/errors';
import type { ProgramJob } from '../../drivers/storage/storage';
import { foldName } from '../../runtime/language/syntax';
import { Refused, type Gateway, type Reloaded } from '../interface/gateway';
import { afterJob, NO_CHANGES } from '../project/origin';
import type { Project } from '../project/project';
import { compileAside } from '../surroundings/compile-aside';
import type { Build } from '../surroundings/prepare-change';
import type { LoadedProject } from './load';
import { garbageCollector } from './memory';

const MOST_COILS_NAMED = 20;
/** So many bits fit in one request. */
const READ_AT_ONCE = 1000;

const namesOf = ({ compiled }: Project): string[] => compiled.programs.map(({ name }) => name);

/** Reloads, and programs that load and unload others: one at a time, each built on the one before. */
export class OnlineChanges {
  private build: Build;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly gateway: Gateway,
    project: LoadedProject,
    private readonly replace: (project: Project) => Promise<void>,
  ) {
    this.build = { origin: project.builtFrom.origin, own: namesOf(project).map(foldName), changes: NO_CHANGES };
  }

  reload(source: string): Promise<Reloaded> {
    return this.inTurn(async () => {
      const result = await this.change(this.build, true);
      const { log } = this.gateway;
      if (result.changed) log.info({ source }, `reloaded by ${source}; the programs are ${result.programs.join(', ')}`);
      else log.error({ source }, `the reload by ${source} changed nothing: ${result.errors}`);
      return result;
    });
  }

  /** PLOADP, PUNLOADP and PSWAPP. False, with the reason in the log, when nothing was changed. */
  async serve(job: ProgramJob): Promise<boolean> {
    const { gateway } = this;
    // A reload that is ahead in the queue may renumber the programs.
    const leaving = namesOf(gateway.project)[job.unload ?? -1] as string | undefined;
    try {
      await this.inTurn(async () => {
        const unload = leaving === undefined ? undefined : namesOf(gateway.project).indexOf(leaving);
        const changes = afterJob(this.build.changes, { ...job, unload }, this.build.own.length);
        const result = await this.change({ ...this.build, changes }, false);
        if (!result.changed) throw new Error(result.errors);
        gateway.log.info(`the programs are now ${result.programs.join(', ')}`);
      });
      return true;
    } catch (error) {
      gateway.log.error(`the programs were not changed: ${reasonOf(error)}`);
      return false;
    }
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.last.then(work);
    // V8 does not count machine code as a reason to collect, so this thread too would keep old modules for long.
    this.last = done.catch(() => undefined).then(() => garbageCollector()());
    return done;
  }

  private async change(build: Build, reread: boolean): Promise<Reloaded> {
    const { project: running, stateDir, log } = this.gateway;
    const prepared = await compileAside({ running, build, stateDir, reread });
    if ('errors' in prepared) return { changed: false, errors: prepared.errors, restartKeys: [] };
    if ('restartKeys' in prepared) {
      const { restartKeys } = prepared;
      return { changed: false, errors: `a change to ${restartKeys.join(', ')} needs a restart`, restartKeys };
    }
    await this.replace(prepared.project);
    this.build = prepared.build;
    const warnings = [...prepared.warnings, ...(await this.leftOn(prepared.abandoned))];
    for (const warning of warnings) log.warn(warning);
    return { changed: true, programs: namesOf(prepared.project), warnings };
  }

  private async leftOn(names: readonly string[]): Promise<string[]> {
    const { gateway } = this;
    const points = names.flatMap((name) => {
      try {
        return gateway.point(name);
      } catch (error) {
        // The label went with its rung.
        if (error instanceof Refused) return [];
        throw error;
      }
    });
    const on: string[] = [];
    for (let first = 0; first < points.length; first += READ_AT_ONCE) {
      const values = await gateway.read(points.slice(first, first + READ_AT_ONCE));
      values.forEach((value, at) => value && on.push(points[first + at].text));
    }
    const warnings = on
      .slice(0, MOST_COILS_NAMED)
      .map((name) => `${name} is on and its coil is gone, so it stays on; to turn it off: rungate write ${name}=0`);
    if (on.length > MOST_COILS_NAMED) warnings.push(`${on.length - MOST_COILS_NAMED} more bits are left on`);
    return warnings;
  }
}
