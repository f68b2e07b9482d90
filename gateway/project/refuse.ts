import { CommandError, Exit } from '../common/command-error';
import { printError } from '../common/output';
import type { FileDiagnostics } from './file-diagnostics';

export function refuseProject(diagnostics: FileDiagnostics, undone = 'started'): never {
  printError(diagnostics.format());
  const unreadable = diagnostics.all.some(({ code }) => code === 'unreadable-file');
  throw new CommandError(`the project has errors, so nothing was ${undone}`, unreadable ? Exit.usage : Exit.failed);
}
