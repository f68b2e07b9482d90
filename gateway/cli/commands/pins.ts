import { existsSync } from 'node:fs';
import { loadBoard } from '../../../boards/board';
import { Exit } from '../../common/command-error';
import { print } from '../../common/output';
import { FileDiagnostics } from '../../project/file-diagnostics';
import { loadProject, PROJECT_FILE } from '../../project/load';
import { refuseProject } from '../../project/refuse';
import type { CommandDefinition } from '../command';
import { drawHeader } from '../header-drawing';

export const command: CommandDefinition = {
  summary: "draw the 40-pin header with the project's mapping",
  configure(pins) {
    pins.argument('[dir]', 'the project folder (default: ., or the bare header if no project is there)');
  },
  run([dir]) {
    const diagnostics = new FileDiagnostics();
    const wanted = dir !== undefined || existsSync(PROJECT_FILE);
    const project = wanted
      ? (loadProject(dir ?? '.', diagnostics, { withoutPlant: true }) ?? refuseProject(diagnostics, 'drawn'))
      : undefined;
    print(drawHeader(loadBoard(project && project.board !== 'sim' ? project.board : 'auto'), project));
    return Exit.ok;
  },
};
