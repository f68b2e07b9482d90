import { createRequire } from 'node:module';
import type { RunOptions } from '../../live/run-gateway';
import { startThreads } from '../../live/threads/thread';
import type { CommandDefinition } from '../command';
import { exitSoon } from '../exit-soon';

export const command: CommandDefinition<RunOptions> = {
  summary: 'run a project until SIGINT or SIGTERM',
  configure(command) {
    command
      .argument('[DIR]', 'the project folder (default: .)')
      .option('--sim', 'replace all pins and buses with simulated ones')
      .option('--log-json', 'write the log as JSON lines');
  },
  async run([dir = '.'], options) {
    // They load on other cores, while this thread loads the gateway and compiles the project.
    const threads = startThreads();
    try {
      const { runGateway } = createRequire(__filename)(
        '../../live/run-gateway',
      ) as typeof import('../../live/run-gateway');
      return await runGateway(dir, options, threads);
    } finally {
      await Promise.all(threads.map((thread) => thread.end()));
      exitSoon();
    }
  },
};
