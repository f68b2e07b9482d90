import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, relative, sep } from 'node:path';
import { create, extract } from 'tar';
import { BOARDS_FOLDER } from '../../boards/data-files';
import { CommandError } from '../common/command-error';
import { printError } from '../common/output';
import { FileDiagnostics } from '../project/file-diagnostics';
import { loadProject } from '../project/load';
import { refuseProject } from '../project/refuse';

const LEFT_OUT = new Set(['.rungate', '.git', 'node_modules']);

/** Checks a project and gives it as a tar file, since a FAT partition cannot hold every file name. */
export function archiveProject(dir: string): Buffer {
  const diagnostics = new FileDiagnostics();
  const named = filesRead(dir, diagnostics);
  if (diagnostics.hasErrors) refuseProject(diagnostics, 'written');
  if (diagnostics.all.length > 0) printError(diagnostics.format());

  const scratch = mkdtempSync(join(tmpdir(), 'rungate-provision-'));
  try {
    const [file, copy] = [join(scratch, 'project.tar'), join(scratch, 'project')];
    const filter = (path: string): boolean => !LEFT_OUT.has(basename(path));
    create({ file, cwd: dir, sync: true, strict: true, follow: true, portable: true, filter }, ['.']);

    // Only a copy shows what the Pi will find. Names are compared as text, since a laptop may ignore their case.
    const packed = new Set<string>();
    mkdirSync(copy);
    extract({ file, cwd: copy, sync: true, strict: true, onReadEntry: ({ path }) => packed.add(join(copy, path)) });
    const found = new Set(filesRead(copy, new FileDiagnostics()).filter((path) => packed.has(path)));
    const lost = named.find((path) => !found.has(join(copy, relative(dir, path))));
    if (lost !== undefined) {
      throw new CommandError(
        `the Pi would not find ${lost}. Keep it inside ${dir}, and name it by a relative path in its own letter case.`,
      );
    }
    return readFileSync(file);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** But for the profiles that come with rungate. */
function filesRead(dir: string, diagnostics: FileDiagnostics): string[] {
  loadProject(dir, diagnostics, { checkOnly: true });
  return diagnostics.paths.filter((path) => !path.startsWith(BOARDS_FOLDER + sep));
}
