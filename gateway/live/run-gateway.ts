// The life of the gateway process.
import { loadBoard } from '../../boards/board';
import { reasonOf } from '../../drivers/errors';
import { CommandError, Exit, type ExitStatus } from '../common/command-error';
import { within } from '../common/deadline';
import { createLog, type Log } from '../common/log';
import { Screen } from '../common/screen';
import { stateDirectory } from '../control/address';
import { claimProject } from '../control/claim';
import { realProjectDir } from '../control/client';
import type { StopService } from '../interface/gateway';
import { makeDroppedOutputsSafe } from '../safe-outputs/dropped';
import { storeOutputMap } from '../safe-outputs/output-map';
import { StateKeeper } from '../state/state-keeper';
import { LiveController } from './controller';
import { Ending } from './ending';
import { interfaceConflicts } from './interface-conflicts';
import { KeepingGateway } from './keeping-gateway';
import { loadForRunning } from './load';
import { keepCHeapsSmall, shrinkYoungGeneration } from './memory';
import { SERVICES } from './services';
import { simulation } from './simulation';
import { LiveStorage } from './storage';
import type { RealTimeThreads } from './threads/thread';

const SERVICE_STOP_MS = 1000;

export interface RunOptions {
  readonly sim?: boolean;
  readonly logJson?: boolean;
}

/** Runs until a signal or a failure, and leaves the outputs safe either way. */
export async function runGateway(
  dir: string,
  { sim = false, logJson = false }: RunOptions,
  threads: RealTimeThreads,
): Promise<ExitStatus> {
  const screen = new Screen();
  const colour = process.stderr.isTTY && process.stderr.hasColors();
  const log = createLog((line) => screen.log(line), { json: logJson, colour });
  const project = loadForRunning(dir, log, !sim);
  const simulated = sim || project.plan.simulated;
  const realDir = realProjectDir(dir);
  const stateDir = stateDirectory(realDir, simulated, process.env);
  await claimProject(realDir, stateDir);
  if (!simulated) await makeDroppedOutputsSafe(project, stateDir, log);
  const storage = new LiveStorage(project, stateDir, log);

  const ending = new Ending(log, simulated);
  const controller = new LiveController(project, simulated, log, { surroundings: storage.plan });
  const stops: StopService[] = [];
  let gateway: KeepingGateway | undefined;
  let keeper: StateKeeper | undefined;
  let failure: { error: unknown } | undefined;
  try {
    log.info(`starting ${project.name}${simulated ? ' on simulated I/O' : ''} (process ${process.pid})`);
    const conflicts = simulated ? [] : interfaceConflicts(project.gpio.pins, loadBoard(project.board));
    for (const { message, fix } of conflicts) log.warn(`${message} ${fix} [pin-in-use]`);
    keeper = new StateKeeper(() => gateway?.project ?? project, controller.shared, stateDir, log);
    controller.shared.resumption = keeper.resumption;
    gateway = new KeepingGateway(keeper, project, stateDir, log, controller);
    controller.beforeChange = (next) => storage.follow(next);
    // The pins follow this project from here on, so safe-outputs must too, however the start ends.
    await storeOutputMap(gateway);
    const changePrograms = gateway.changePrograms.bind(gateway);
    let starting = await ending.survives(
      Promise.all([controller.prepare(ending.fail, threads), storage.start(changePrograms, ending.fail)]),
    );
    // Before the first scan, so that a service which cannot start has moved nothing.
    for (const start of [...SERVICES, simulation(screen)]) {
      starting &&= await ending.survives(start(gateway).then((stop) => stop && stops.unshift(stop)));
    }
    starting &&= await ending.survives(keeper.start(ending.fail));
    if (starting) {
      controller.run();
      gateway.startWatching();
      keepCHeapsSmall();
      void shrinkYoungGeneration();
    }
    await ending.reason;
  } catch (error) {
    failure = { error };
  }

  gateway?.close();
  keeper?.close();
  const safe = controller.shutDown();
  screen.keepPicture();
  if (failure) logFailure(failure.error, log);
  const stopped = Promise.all(stops.map((stop) => within(SERVICE_STOP_MS, (async () => stop())())));
  const [confirmed] = await Promise.all([safe, stopped]);
  await Promise.all([storage.stop(), keeper?.stop(failure && reasonOf(failure.error))]);
  log.info(confirmed ? 'stopped, with the outputs safe' : 'stopped');
  return failure ? Exit.failed : Exit.ok;
}

function logFailure(error: unknown, log: Log): void {
  if (error instanceof CommandError) log.fatal(error.message);
  else if (error instanceof Error) log.fatal({ err: error.cause ?? error }, error.message);
  else log.fatal(String(error));
}
