import type { Diagnostic } from '../../../runtime/diagnostics';
import { Exit } from '../../common/command-error';
import { counted, print, printJson } from '../../common/output';
import { FileDiagnostics } from '../../project/file-diagnostics';
import { loadProject, loadProjectFile } from '../../project/load';
import { checkLooseFiles } from '../../project/loose-files';
import { prepareCase } from '../../scenarios/case';
import { isFolder, isScenarioFile, readScenarioFile } from '../../scenarios/file';
import type { CommandDefinition } from '../command';
import { encodingOption } from '../options';

interface Options {
  readonly json?: boolean;
  readonly encoding?: string;
}

export const command: CommandDefinition<Options> = {
  summary: 'compile and validate, touching no hardware',
  configure(check) {
    check
      .argument('[paths...]', 'a project folder (default: .), or program, label, comment and scenario files')
      .option('--json', 'print the findings as JSON')
      .addOption(encodingOption());
  },
  run(paths, { json, encoding }) {
    const files = new FileDiagnostics();
    const findings = findAll(paths.length > 0 ? paths : ['.'], files, encoding);
    const errors = findings.filter(({ severity }) => severity === 'error');
    if (json) printJson({ diagnostics: findings });
    else {
      if (findings.length > 0) print(files.format(findings));
      print(`${counted(errors.length, 'error')}, ${counted(findings.length - errors.length, 'warning')}`);
    }
    if (errors.some(({ code }) => code === 'unreadable-file')) return Exit.usage;
    return errors.length > 0 ? Exit.failed : Exit.ok;
  },
};

/** Each project and each case is checked apart, and the loose files together. */
function findAll(paths: readonly string[], files: FileDiagnostics, encoding: string | undefined): Diagnostic[] {
  const parts: FileDiagnostics[] = [];
  const apart = (): FileDiagnostics => parts[parts.push(files.fresh()) - 1];
  const loose: string[] = [];
  for (const path of new Set(paths)) {
    if (isFolder(path)) loadProject(path, apart(), { encoding, checkOnly: true });
    else if (isScenarioFile(path)) {
      for (const { place, setting } of readScenarioFile(path, apart(), encoding)) prepareCase(place, setting, apart());
    } else if (/\.ya?ml$/i.test(path)) loadProjectFile(path, apart(), { encoding, checkOnly: true });
    else loose.push(path);
  }
  if (loose.length > 0) checkLooseFiles(loose, apart(), encoding);
  // Several cases may share a project, and with it its findings.
  return [...new Map(parts.flatMap((each) => each.sorted()).map((each) => [JSON.stringify(each), each])).values()];
}
