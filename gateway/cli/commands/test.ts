import { resolve } from 'node:path';
import { reasonOf } from '../../../drivers/errors';
import { foldName } from '../../../runtime/language/syntax';
import { didYouMean } from '../../../runtime/suggest';
import { CommandError, Exit } from '../../common/command-error';
import { print, printError, printJson } from '../../common/output';
import { FileDiagnostics } from '../../project/file-diagnostics';
import { Coverage } from '../../scenarios/coverage/coverage';
import { coverageSection, coverageText } from '../../scenarios/coverage/text';
import { isFolder, readScenarioFile, scenarioFilesIn, type ScenarioCase } from '../../scenarios/file';
import { isUrl, LiveRun } from '../../scenarios/live-run';
import { ReportFiles, type ReportPaths } from '../../scenarios/reports/files';
import { jsonReport, NOT_CHOSEN, tally, textReport } from '../../scenarios/reports/text';
import { resultOf, type CaseResult } from '../../scenarios/result';
import { runCase } from '../../scenarios/run';
import { VirtualRun } from '../../scenarios/virtual-run';
import type { CommandDefinition } from '../command';
import { encodingOption } from '../options';

interface Options extends ReportPaths {
  readonly live?: string;
  readonly yes?: boolean;
  readonly json?: boolean;
  readonly coverage?: boolean;
  readonly only?: string[];
  readonly exclude?: string[];
  readonly encoding?: string;
}

const collect = (name: string, earlier: string[] = []): string[] => [...earlier, name];

export const command: CommandDefinition<Options> = {
  summary: 'run scenario files on the virtual clock, or live',
  configure(test) {
    test
      .argument(
        '[paths...]',
        'scenario files, or folders to search for *.scenario.yaml; by default the folder of --live',
      )
      .option('--live <target>', 'run in real time, against the gateway that runs this folder, or mc://HOST:PORT')
      .option('--yes', 'run live without asking')
      .option('--json', 'print the results as JSON')
      .option('--junit <file>', 'also write them as JUnit XML')
      .option('--html <file>', 'also write a page with a timing chart around each failure')
      .option('--vcd <file>', "also write the cases' traces, for GTKWave or PulseView")
      .option('--coverage', 'list the rungs and branches that no case exercised')
      .option('--only <name>', 'run only the cases with this name, or part of one; may be repeated', collect)
      .option('--exclude <name>', 'skip the cases with this name, or part of one; may be repeated', collect)
      .addOption(encodingOption());
  },
  async run(paths, options) {
    const coverage = coverageFor(options);
    const files = [...new Set(pathsOf(paths, options).flatMap(filesAt))].map((path) => {
      const diagnostics = new FileDiagnostics();
      return { path, diagnostics, cases: readScenarioFile(path, diagnostics, options.encoding, coverage) };
    });
    const isBroken = files.some(({ diagnostics }) => diagnostics.hasErrors);
    const isChosen = chooser(
      files.flatMap(({ cases }) => cases),
      options,
      isBroken,
    );
    const reports = new ReportFiles(options);
    const results: CaseResult[] = [];
    const record = (result: CaseResult): void => {
      results.push(result);
      if (!options.json) print(textReport(result));
    };
    const chosen = files.flatMap(({ cases, diagnostics }) =>
      cases.filter(isChosen).map((scenario) => ({ scenario, diagnostics })),
    );
    const live =
      options.live === undefined ? undefined : await LiveRun.open(options.live, chosen, options.yes === true);
    // With no file to write, a signal may as well end the process at once.
    const virtual = !live && reports.areWanted ? new VirtualRun() : undefined;
    const runVirtually = virtual ? virtual.run.bind(virtual) : runCase;
    try {
      const observing = reports.open();
      for (const { path, diagnostics, cases } of files) {
        if (!options.json) print(path);
        if (diagnostics.hasErrors) {
          record({
            name: path,
            file: path,
            line: 1,
            outcome: 'failed',
            message: diagnostics.formatErrors(),
            elapsedUs: 0,
          });
        }
        for (const each of cases) {
          record(
            isChosen(each)
              ? await (live ? live.run(each, observing) : runVirtually(each, diagnostics.fresh(), observing))
              : resultOf(each, 'skipped', NOT_CHOSEN),
          );
        }
      }
    } finally {
      (live ?? virtual)?.close();
    }
    const isInterrupted = (live ?? virtual)?.interruption.hasEnded;
    const { passed, failed, skipped } = tally(results);
    const covered = coverage?.report();
    if (options.json) printJson({ ...jsonReport(results), coverage: covered });
    else print(`${passed} passed, ${failed} failed, ${skipped} skipped`);
    if (covered && !options.json) print(coverageText(covered));
    if (passed + failed === 0)
      printError(`rungate: no case ran${files.length === 0 ? ': there is no *.scenario.yaml' : ''}.`);
    reports.write({
      target: targetOf(options),
      results,
      isInterrupted,
      sections: covered && [coverageSection(covered)],
    });
    if (files.some(({ diagnostics }) => diagnostics.all.some(({ code }) => code === 'unreadable-file')))
      return Exit.usage;
    return passed > 0 && failed === 0 && !isInterrupted ? Exit.ok : Exit.failed;
  },
};

function coverageFor({ coverage, live }: Options): Coverage | undefined {
  if (!coverage) return undefined;
  if (live === undefined) return new Coverage();
  throw new CommandError(
    '--coverage cannot go with --live: it needs probes in the program, and a running CPU has none. Leave out --live to measure the same cases on the virtual clock.',
    Exit.usage,
  );
}

function pathsOf(paths: string[], { live }: Options): string[] {
  if (paths.length > 0) return paths;
  if (live !== undefined && !isUrl(live)) return [live];
  throw new CommandError('name the scenario files, or a folder of them. See: rungate test --help', Exit.usage);
}

function targetOf({ live }: Options): string {
  if (live === undefined) return 'the virtual clock';
  return isUrl(live) ? `the CPU at ${live}` : `the gateway that runs ${resolve(live)}`;
}

function filesAt(path: string): string[] {
  try {
    return isFolder(path) ? scenarioFilesIn(path) : [path];
  } catch (error) {
    throw new CommandError(`cannot search ${path}: ${reasonOf(error)}`, Exit.usage);
  }
}

/** A name that some case has in full chooses no other. One that fits no case is a slip, unless a file is broken. */
function chooser(
  cases: readonly ScenarioCase[],
  options: Options,
  isBroken: boolean,
): (scenario: ScenarioCase) => boolean {
  const named = (wanted: string): ScenarioCase[] => {
    const exact = cases.filter(({ name }) => foldName(name) === foldName(wanted));
    const found = exact.length > 0 ? exact : cases.filter(({ name }) => foldName(name).includes(foldName(wanted)));
    if (found.length > 0 || isBroken) return found;
    const hint = didYouMean(
      wanted,
      cases.map(({ name }) => name),
    );
    throw new CommandError(`no case is named "${wanted}".${hint}`, Exit.usage);
  };
  const [only, excluded] = [new Set(options.only?.flatMap(named) ?? cases), new Set(options.exclude?.flatMap(named))];
  return (scenario) => only.has(scenario) && !excluded.has(scenario);
}
