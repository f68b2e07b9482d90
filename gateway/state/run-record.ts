// What one run of the gateway tells the next: how it ended, and in which mode.
import { readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Resumption } from '../../runtime/scan/snapshots';
import type { CpuSettings } from '../../runtime/settings';
import { findSpareFolder, makeSpareFolder } from './spare-folder';
import { checkFormat, readIfThere, StateFile } from './state-file';

const NAME = 'run.json';
const FORMAT = 1;

export interface RunRecord {
  /** The kernel's boot ID. */
  readonly boot: string;
  /** True from before the first scan until an orderly end. */
  readonly running: boolean;
  readonly realOutputs: boolean;
  /** The CPU has not been started since a crash. */
  readonly held: boolean;
  readonly mode: 'run' | 'stop';
}

export const bootId = (): string => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim();

export function decideStart(
  { start, afterCrash }: Pick<CpuSettings, 'start' | 'afterCrash'>,
  last: RunRecord | undefined,
  boot: string,
): Resumption['start'] {
  const hasCrashed = last?.held || (last?.running && last.realOutputs && last.boot === boot);
  if (hasCrashed && afterCrash === 'stop') return 'crash';
  return start === 'previous' ? (last?.mode ?? 'run') : start;
}

function decode(bytes: Buffer): RunRecord {
  const { format, boot, running, realOutputs, held, mode } = JSON.parse(bytes.toString()) as RunRecord & {
    format: unknown;
  };
  checkFormat(format, FORMAT);
  if (![running, realOutputs, held].every((flag) => typeof flag === 'boolean') || !['run', 'stop'].includes(mode))
    throw new Error('it is not a run record');
  return { boot, running, realOutputs, held, mode };
}

export class RunRecordFile {
  private readonly file: StateFile;

  constructor(private readonly stateDir: string) {
    this.file = new StateFile(join(stateDir, NAME));
  }

  /** A record that cannot be read may have told of a crash or a STOP, so it counts as both. */
  load(realOutputs: boolean, warn: (message: string) => void): RunRecord | undefined {
    const stored = this.file.load(decode, warn);
    const spare = findSpareFolder(this.stateDir);
    const record = (spare && new StateFile(join(spare, NAME)).load(decode, warn)) || stored;
    if (record || !this.file.wasUnreadable) return record;
    return { boot: '', running: false, realOutputs, held: realOutputs, mode: 'stop' };
  }

  /** As `load`, but says nothing and moves no file. A record that cannot be read counts as a crash in this boot. */
  peek(): Pick<RunRecord, 'boot' | 'running'> | undefined {
    try {
      const spare = findSpareFolder(this.stateDir);
      const bytes = (spare && readIfThere(join(spare, NAME))) || readIfThere(this.file.path);
      return bytes && decode(bytes);
    } catch {
      return { boot: bootId(), running: true };
    }
  }

  /** When the disk refuses, the record goes to the spare folder, and this still throws. */
  async save(record: RunRecord): Promise<void> {
    const text = `${JSON.stringify({ format: FORMAT, ...record })}\n`;
    try {
      await this.file.replace(text);
    } catch (error) {
      await new StateFile(join(makeSpareFolder(this.stateDir), NAME)).replace(text);
      throw error;
    }
    const spare = findSpareFolder(this.stateDir);
    if (spare) await rm(join(spare, NAME), { force: true });
  }
}
