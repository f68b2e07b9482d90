import { MemoryFolder } from '../../drivers/storage/memory-folder';
import { Storage, type ProgramJob } from '../../drivers/storage/storage';
import type { CompiledProject } from '../../runtime/compiler/compiled';
import type { SurroundingsPlan } from '../../runtime/surroundings/plan';
import type { Origin } from '../project/built-from';
import { afterJob, NO_CHANGES, recompile } from '../project/origin';
import type { Project } from '../project/project';
import { planSurroundings } from '../surroundings/plan';

/** What loaded programs are called in messages. */
const STATE_DIR = '/state';

/** A case's own state folder, served between scans, so that each job completes at the END after its own. */
export class VirtualStorage {
  readonly folder = new MemoryFolder();
  readonly plan: SurroundingsPlan;
  /** The last thing that went wrong, which a live gateway would log. */
  trouble: string | undefined;
  private readonly storage: Storage;
  private job: ProgramJob | undefined;
  private changes = NO_CHANGES;

  constructor(
    private readonly project: Project,
    private readonly origin: Origin = {},
    files: ReadonlyMap<string, Uint8Array> = new Map(),
  ) {
    for (const [path, bytes] of files) this.folder.replace(path, bytes);
    const trouble = (message: string): void => void (this.trouble = message);
    this.plan = planSurroundings(project, this.folder, trouble);
    this.storage = new Storage(this.plan, this.folder, { trouble, changePrograms: (job) => (this.job = job) });
  }

  serve(replace: (compiled: CompiledProject) => boolean): void {
    const { exchange } = this.storage;
    if (!exchange.hearBell()) return;
    this.storage.serve();
    if (!this.job) return;
    const changes = afterJob(this.changes, this.job, this.project.compiled.programs.length);
    this.job = undefined;
    const result = recompile(this.origin, changes, STATE_DIR);
    if ('errors' in result) this.trouble = `the programs were not changed: ${result.errors}`;
    const isIn = 'project' in result && replace(result.project.compiled);
    if (isIn) this.changes = changes;
    exchange.answer(isIn);
  }
}
