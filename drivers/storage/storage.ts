import { Exchange, Field, Job } from '../../runtime/surroundings/exchange';
import { FileIndex } from '../../runtime/surroundings/file-index';
import { LAST_DRIVE } from '../../runtime/surroundings/file-name';
import type { SurroundingsPlan } from '../../runtime/surroundings/plan';
import { TraceRing } from '../../runtime/surroundings/trace-ring';
import { WordFile } from '../../runtime/surroundings/word-file';
import { causeOf } from '../errors';
import { DataFiles } from './data-files';
import { driveFolder, pathOn, readWhole, type Folder } from './folder';
import { TRACE_PATH, traceFile } from './trace-file';
import { bytesOf, DEVICE_DATA_PATH, saveWords } from './word-files';

const REMEMBERED_FAILURES = 100;

/** What PLOADP, PUNLOADP or PSWAPP asks for. */
export interface ProgramJob {
  /** An index into the running project's programs. */
  readonly unload?: number;
  readonly load?: { readonly path: string; readonly bytes: Uint8Array };
}

export interface StorageListener {
  trouble(message: string): void;
  /** Must answer the exchange, now or later. */
  changePrograms(job: ProgramJob): void;
}

/** Every file on the drives. A drive that cannot be read has none. */
export function filesOnDrives(folder: Folder): { drive: number; name: string; path: string }[] {
  return Array.from({ length: LAST_DRIVE }, (_, at) => at + 1).flatMap((drive) => {
    try {
      return folder.list(driveFolder(drive)).map((name) => ({ drive, name, path: `${driveFolder(drive)}/${name}` }));
    } catch {
      return [];
    }
  });
}

/** Does the file work that the scan asks for. It blocks, so a live gateway gives it a thread of its own. */
export class Storage {
  readonly exchange: Exchange;
  private readonly dataFiles: DataFiles;
  private readonly registerFiles: {
    drive: number;
    name: string;
    file: WordFile;
    revision: number;
    saved: Int16Array;
  }[];
  private indexed = '';
  /** The last failure of each path, so that one that repeats is told once. */
  private readonly failures = new Map<string, string>();

  constructor(
    private readonly plan: SurroundingsPlan,
    private readonly folder: Folder,
    private readonly listener: StorageListener,
  ) {
    this.exchange = new Exchange(plan.exchange);
    this.dataFiles = new DataFiles(folder, this.exchange);
    this.registerFiles = plan.registerFiles.map(({ drive, stem, content }) => {
      const file = new WordFile(content);
      return { drive, name: `${stem}.QDR`, file, revision: file.revision, saved: file.words.slice() };
    });
    this.updateIndex();
  }

  /** Does whatever is waiting. */
  serve(): void {
    if (this.exchange.take()) this.doJob();
    this.saveTrace();
    this.saveRegisterFiles();
  }

  /** Notices files that were put on the drives, or taken away. */
  updateIndex(): void {
    const files = filesOnDrives(this.folder);
    const listing = files.map(({ path }) => path).join('\0');
    if (listing === this.indexed) return;
    this.indexed = listing;
    const names = files.map(({ drive, name }) => ({ drive, name: Buffer.from(name.toUpperCase()) }));
    new FileIndex(this.plan.index).show(names);
  }

  private doJob(): void {
    const { exchange, folder } = this;
    const { fields } = exchange;
    const job = fields[Field.job];
    if (job === Job.storeDeviceData)
      return exchange.answer(this.attempt(DEVICE_DATA_PATH, () => this.storeDeviceData()));
    const name = Buffer.from(exchange.name.subarray(0, fields[Field.nameLength])).toString('latin1');
    const path = (): string => pathOn(folder, fields[Field.drive], name);
    let done = 0;
    const succeeded = this.attempt(`${driveFolder(fields[Field.drive])}/${name}`, () => {
      if (job === Job.read) done = this.dataFiles.read(path());
      else if (job === Job.write) done = this.dataFiles.write(path());
      else {
        this.listener.changePrograms({
          unload: fields[Field.program] < 0 ? undefined : fields[Field.program],
          load: name === '' ? undefined : { path: path(), bytes: readWhole(folder, path()) },
        });
      }
    });
    this.updateIndex();
    if (job !== Job.changePrograms || !succeeded) exchange.answer(succeeded, done);
  }

  private storeDeviceData(): void {
    const { fields, words } = this.exchange;
    const file = new WordFile(this.plan.deviceData as SharedArrayBuffer);
    const changed = file.words.slice();
    changed.set(words.subarray(0, fields[Field.count]), fields[Field.position]);
    saveWords(this.folder, DEVICE_DATA_PATH, changed, file.writes + 1);
  }

  private saveTrace(): void {
    const { trace } = this.plan;
    const ring = trace && new TraceRing(trace.ring);
    if (!trace || !ring?.isFull) return;
    this.attempt(TRACE_PATH, () => this.folder.replace(TRACE_PATH, traceFile(trace, ring)));
    ring.isFull = false;
  }

  private saveRegisterFiles(): void {
    for (const each of this.registerFiles) {
      const { drive, name, file } = each;
      const { revision } = file;
      const words = revision === each.revision ? undefined : file.snapshot(revision);
      if (!words) continue;
      const save = (): void => {
        saveWords(this.folder, pathOn(this.folder, drive, name), words, file.writes + 1);
        file.writes++;
      };
      if (bytesOf(words).equals(bytesOf(each.saved)) || this.attempt(`${driveFolder(drive)}/${name}`, save)) {
        Object.assign(each, { revision, saved: words });
      }
    }
  }

  private attempt(path: string, work: () => void): boolean {
    try {
      work();
      this.failures.delete(path);
      return true;
    } catch (error) {
      const reason = causeOf(error);
      if (this.failures.get(path) !== reason)
        this.listener.trouble(`cannot use ${path} in the state folder: ${reason}`);
      if (this.failures.size >= REMEMBERED_FAILURES) this.failures.clear();
      this.failures.set(path, reason);
      return false;
    }
  }
}
