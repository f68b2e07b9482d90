import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { reasonOf } from '../../../drivers/errors';
import { CommandError, Exit } from '../../common/command-error';
import { createLog, type Log } from '../../common/log';
import { lastStateDirectory } from '../../control/address';
import { connectIn, realProjectDir } from '../../control/client';
import { holdSignpost } from '../../control/signpost';
import { driveSafe } from '../../safe-outputs/drive';
import { OUTPUT_MAP_FILE, readOutputMap, type OutputMap } from '../../safe-outputs/output-map';
import type { CommandDefinition } from '../command';
import { exitSoon } from '../exit-soon';

export const command: CommandDefinition = {
  summary: 'drive every output to its safe value, when no gateway runs',
  configure(command) {
    command.argument('[DIR]', 'the project folder (default: .)');
  },
  async run([dir = '.']) {
    // The stored map outlasts even the project's folder.
    const project = existsSync(dir) ? realProjectDir(dir) : resolve(dir);
    const stateDir = lastStateDirectory(project, process.env);
    await refuseBesideGateway(project, stateDir);
    const log = createLog((line) => process.stderr.write(line), { json: false, colour: false });
    const map = storedMap(stateDir, log) ?? projectMap(dir);
    const isSafe = !map || (await driveSafe(map, log));
    if (isSafe) log.info(map ? 'the outputs are safe' : 'the project is simulated, so it has no outputs to make safe');
    else log.error('some outputs may still be on');
    exitSoon();
    return isSafe ? Exit.ok : Exit.failed;
  },
};

/** Also keeps a gateway from starting until this process has ended. */
async function refuseBesideGateway(project: string, stateDir: string): Promise<void> {
  const other = await connectIn(stateDir);
  other?.destroy();
  if (!other && (await holdSignpost(project, () => stateDir))) return;
  throw new CommandError(
    `a gateway is running for ${project}, so nothing was driven; "rungate mode stop" makes its outputs safe`,
  );
}

function storedMap(stateDir: string, log: Log): OutputMap | undefined {
  try {
    const map = readOutputMap(stateDir);
    if (!map) log.info(`no output map is stored in ${stateDir}, so the project file is used`);
    return map;
  } catch (error) {
    log.warn(`cannot use ${join(stateDir, OUTPUT_MAP_FILE)} (${reasonOf(error)}), so the project file is used`);
    return undefined;
  }
}

/** Only this case pays for loading the compiler. */
function projectMap(dir: string): OutputMap | undefined {
  const { mapOfProject } = createRequire(__filename)(
    '../../safe-outputs/project-map',
  ) as typeof import('../../safe-outputs/project-map');
  return mapOfProject(dir);
}
