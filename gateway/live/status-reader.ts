import { moduleState } from '../../runtime/memory/module-image';
import type { CpuError } from '../../runtime/scan/status';
import { MessageBoard } from '../../runtime/surroundings/message-board';
import { iconv } from '../files/code-pages';
import type { ErrorStatus, Status } from '../interface/gateway';
import { describeError } from '../project/cpu-error';
import type { Project } from '../project/project';
import type { LiveController } from './controller';
import { readPulseRefusals } from './pulse-refusals';

/** The part of a gateway's status that its threads and buses leave for it. */
export class StatusReader {
  private readonly message: MessageBoard;

  constructor(private readonly controller: LiveController) {
    this.message = new MessageBoard(controller.shared.surroundings.message);
  }

  read(project: Project): Omit<Status, 'plantFault' | 'forces' | 'peers'> {
    const message = this.message.read();
    const { shared, cpu, buses, realTime } = this.controller;
    const { mode, stopCause = null, error, scan, lateness, lostEdges } = cpu.read();
    const polled = buses?.status() ?? [];
    return {
      name: project.name,
      pid: process.pid,
      simulated: shared.plan.simulated,
      realTime,
      mode,
      stopCause,
      error: error ? describe(error, project) : null,
      message: message.length > 0 ? iconv().decode(Buffer.from(message), project.cpu.stringEncoding) : null,
      scan: { ...scan, meanUs: Math.round(scan.meanUs * 10) / 10 },
      lateness,
      lostEdges,
      pulseRefusals: readPulseRefusals(shared, this.controller),
      modules: shared.modules.map((image) => {
        const { name } = image.plan;
        return polled.find((module) => module.name === name) ?? { name, online: moduleState(image) === 'online' };
      }),
    };
  }
}

function describe(error: CpuError, project: Project): ErrorStatus {
  const site = error.site === undefined ? undefined : project.compiled.sites[error.site];
  return { code: error.code, message: describeError(error, project), file: site?.file, line: site?.line };
}
