import { CommandError, Exit } from '../../common/command-error';
import { print } from '../../common/output';
import { BootPartition } from '../../provision/boot-partition';
import { readDebianPackage } from '../../provision/debian-package';
import { archiveProject } from '../../provision/project-archive';
import type { CommandDefinition } from '../command';

interface Options {
  readonly project: string;
  readonly deb: string;
}

export const command: CommandDefinition<Options> = {
  summary: 'prepare a freshly flashed card, so that its first boot installs and starts a project',
  configure(provision) {
    provision
      .argument('<boot-folder>', "where the card's boot partition, bootfs, is mounted")
      .requiredOption('--project <dir>', 'the project folder')
      .requiredOption('--deb <file>', "rungate's Debian package");
  },
  run([folder], options) {
    try {
      const card = new BootPartition(folder);
      const deb = readDebianPackage(options.deb);
      card.requireArchitecture(deb);
      card.write(deb, archiveProject(options.project));
      print(`${folder} now holds rungate ${deb.version} for ${deb.architecture} and the project ${options.project}.`);
    } catch (error) {
      if (!(error instanceof Error && 'syscall' in error)) throw error;
      throw new CommandError(`${folder} is not ready: ${error.message}`);
    }
    print('Eject the card and boot the Pi. It installs both, restarts, and then runs the project: outputs may switch.');
    print('The log will be rungate-first-boot.log, in the same folder.');
    return Exit.ok;
  },
};
