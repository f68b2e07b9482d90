import { causeOf } from '../../drivers/errors';
import { CommandError } from '../common/command-error';
import { socketFolder } from '../state/spare-folder';
import { connectIn, readSignpost } from './client';
import { holdSignpost } from './signpost';

/**
 * Makes this process the only gateway of the project and of its state folder, for as long as it lives. A simulated
 * gateway counts too, or a `write` that was meant for it could reach the machine.
 */
export async function claimProject(project: string, stateDir: string): Promise<void> {
  let socketDir = stateDir;
  if (!(await holdSignpost(project, () => socketDir))) {
    const holder = await readSignpost(project).catch(() => undefined);
    throw new CommandError(`a gateway is already running for ${project}${holder ? ` (process ${holder.pid})` : ''}`);
  }

  try {
    socketDir = socketFolder(stateDir);
  } catch (error) {
    throw new CommandError(
      `cannot keep state in ${stateDir} (${causeOf(error)}); ` +
        'make it a writable folder, or name another in STATE_DIRECTORY',
    );
  }
  const other = await connectIn(socketDir);
  other?.destroy();
  if (other) throw new CommandError(`a gateway is already running with its state in ${stateDir}`);
}
