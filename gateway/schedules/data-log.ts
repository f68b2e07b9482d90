import { join } from 'node:path';
import { Zone } from '../common/cron';
import { csvField, csvLine } from '../common/csv';
import type { Sample } from '../interface/taps';
import type { LogSettings } from '../project/sections/logs';
import { RotatingFiles } from './rotating-files';
import type { Trouble } from './trouble';

/** What waits for a disk that is full or slow. */
const MOST_WAITING_CHARACTERS = 1 << 20;

/** One log's rows, on their way to its files. */
export class DataLog {
  private readonly files: RotatingFiles;
  private readonly zone: Zone;
  private readonly waiting: string[] = [];
  private waitingCharacters = 0;
  private lost = 0;
  private writing: Promise<void> | undefined;

  constructor(
    readonly settings: LogSettings,
    stateDir: string,
    private readonly trouble: Trouble,
  ) {
    const header = csvLine(['time', ...settings.devices, 'lost'].map(csvField));
    this.files = new RotatingFiles(join(stateDir, 'logs', settings.name), header, settings);
    this.zone = new Zone(settings.timezone);
  }

  add({ time, values, lost }: Pick<Sample, 'time' | 'values' | 'lost'>): void {
    this.lost += lost;
    if (this.waitingCharacters >= MOST_WAITING_CHARACTERS) return this.miss();
    const row = csvLine([this.zone.stamp(time), ...values.map(csvField), String(this.lost)]);
    this.waiting.push(row);
    this.waitingCharacters += row.length;
    this.lost = 0;
  }

  miss(): void {
    this.lost++;
  }

  /** Never rejects: rows that could not be written wait for the next call. */
  flush(): Promise<void> {
    if (this.waiting.length === 0) return Promise.resolve();
    this.writing ??= this.trouble
      .attempt(`writing the log ${this.settings.name}`, () => this.files.append(this.waiting))
      .then(() => {
        this.waitingCharacters = this.waiting.reduce((sum, row) => sum + row.length, 0);
        this.writing = undefined;
      });
    return this.writing;
  }
}
