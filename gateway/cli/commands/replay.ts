import { statSync } from 'node:fs';
import { CommandError, Exit } from '../../common/command-error';
import { counted, print, printJson } from '../../common/output';
import { FileDiagnostics } from '../../project/file-diagnostics';
import { loadProject } from '../../project/load';
import { refuseProject } from '../../project/refuse';
import { BadRecording } from '../../recording/batches';
import { checkRecording } from '../../recording/reader';
import { GAP_CAUSES } from '../../recording/record';
import { replay, type ReplayResult } from '../../replay/replay';
import { VcdWriter } from '../../scenarios/reports/vcd';
import type { CommandDefinition } from '../command';

interface Options {
  readonly json?: boolean;
  readonly vcd?: string;
}

const MOST_SHOWN = 20;

export const command: CommandDefinition<Options> = {
  summary: 'run a recording against the programs on the virtual clock, and show the first output that differs',
  configure(command) {
    command
      .argument('<FILE>', 'what rungate record wrote')
      .argument('[DIR]', 'the project folder (default: .)')
      .option('--json', 'print the result as JSON')
      .option('--vcd <FILE>', 'write the inputs and outputs, up to the difference, for GTKWave or PulseView');
  },
  run([path, dir = '.'], options) {
    const diagnostics = new FileDiagnostics();
    const project = loadProject(dir, diagnostics) ?? refuseProject(diagnostics, 'replayed');
    let vcd: VcdWriter | undefined;
    let result: ReplayResult | undefined;
    try {
      if (options.vcd !== undefined) {
        // With the two names swapped, the chart would take the place of the recording.
        checkRecording(path, project);
        vcd = openVcd(options.vcd, path);
      }
      result = replay(path, project, vcd);
      if (options.json) printJson(result);
      else print(describe(result).join('\n'));
    } catch (error) {
      throw error instanceof BadRecording ? new CommandError(error.message, Exit.usage) : error;
    } finally {
      writing(options.vcd, () => vcd?.close(result?.endUs));
    }
    return result.difference ? Exit.failed : Exit.ok;
  },
};

function openVcd(path: string, recording: string): VcdWriter {
  const identity = (file: string): string | undefined => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats && `${stats.dev} ${stats.ino}`;
  };
  const own = writing(path, () => identity(path));
  if (own && own === writing(path, () => identity(recording)))
    throw new CommandError(`--vcd ${path} would overwrite the recording`, Exit.usage);
  return writing(path, () => new VcdWriter(path));
}

function writing<Result>(path: string | undefined, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new CommandError(`${path} cannot be written (${(error as NodeJS.ErrnoException).code})`, Exit.usage);
  }
}

const seconds = (us: number): string => `${(us / 1e6).toFixed(6)} s`;

function describe({ recording, scans, comparedUs, gaps, cutShort, notes, difference }: ReplayResult): string[] {
  const lines = [`recording of ${recording.project}, begun ${recording.started}`];
  for (const { fromUs, toUs, cause } of gaps) {
    const span = `from ${seconds(fromUs)} to ${toUs === null ? 'the end' : seconds(toUs)}`;
    lines.push(`gap ${span}, not compared: ${GAP_CAUSES[cause]}`);
  }
  if (gaps.some(({ toUs }) => toUs !== null))
    lines.push("note: After a gap the replay starts again from the recorded program's state.");
  if (cutShort) lines.push('note: The recording was cut short. It is replayed as far as it is whole.');
  lines.push(...notes.map((note) => `note: ${note}`));
  const extent = `${counted(scans, 'scan')} in RUN`;
  if (!difference) return [...lines, `no difference in ${seconds(comparedUs)}, with ${extent}`];
  const { atUs, outputs } = difference;
  lines.push(`first difference at ${seconds(atUs)}, after ${extent}:`);
  for (const { name, label, recorded, replayed } of outputs.slice(0, MOST_SHOWN))
    lines.push(`  ${name}${label ? ` (${label})` : ''}: recorded ${recorded}, replayed ${replayed}`);
  if (outputs.length > MOST_SHOWN) lines.push(`  and ${outputs.length - MOST_SHOWN} more`);
  return lines;
}
