import type { Location } from '../../../runtime/memory/location';
import { withFields } from '../../../runtime/with-fields';
import { within } from '../../common/deadline';
import { locate } from '../../common/runs';
import { CAUSES } from '../../interface/describe-mode';
import type { ApiContext } from './contract';
import { named } from './names';
import { perProject } from './per-project';
import { withProgram, withText } from './source-place';
import type { ErrorsView, Fault, Jitter, SourcePlace, StatusView } from './types';

const MOST_ANNUNCIATORS = 64;
/** The status must come even when the scan does not answer. */
const PATIENCE_MS = 1000;

const annunciatorPlan = perProject(({ layout }): { locations: Location[] } => {
  const count = layout.devices.F.points;
  return { locations: count > 0 ? [locate({ device: 'F', first: 0, count, unit: 'bit' }, layout)] : [] };
});

/** The numbers of the F that are on, or nothing if the read is late or refused. */
async function readAnnunciators({ reader }: ApiContext): Promise<number[] | undefined> {
  let on: number[] | undefined;
  const read = reader.read(annunciatorPlan).then(([, [bits = new Uint8Array()]]) => {
    on = [];
    for (let at = bits.indexOf(1); at >= 0; at = bits.indexOf(1, at + 1)) on.push(at);
  });
  await within(PATIENCE_MS, read);
  return on;
}

const jitterOf = ({ p50Us, p99Us, maxUs }: Jitter): Jitter => ({ p50Us, p99Us, maxUs });

export async function readStatus(context: ApiContext): Promise<StatusView> {
  const annunciators = await readAnnunciators(context);
  const { project } = context.gateway;
  const status = context.gateway.status();
  const { stopCause, error, plantFault, lateness } = status;
  const fault = (of: SourcePlace & { code?: number; message: string }): Fault => ({
    code: of.code ?? null,
    message: of.message,
    ...withText(project, of),
  });
  return {
    name: status.name,
    revision: context.revision,
    simulated: status.simulated,
    realTime: status.realTime,
    mode: status.mode,
    stopCause,
    why: stopCause && CAUSES[stopCause],
    error: error && fault(error),
    plantFault: plantFault ? fault(plantFault) : null,
    storageAlarm: status.storageAlarm ?? null,
    message: status.message,
    scan: withFields(status.scan, { periodUs: project.cpu.scanUs, watchdogUs: project.cpu.watchdogUs }),
    jitter: { tick: jitterOf(lateness.tick), scan: jitterOf(lateness.scan) },
    lostEdges: status.lostEdges,
    annunciators: annunciators?.slice(0, MOST_ANNUNCIATORS).map((number) => named(project, `F${number}`)) ?? null,
    annunciatorCount: annunciators?.length ?? null,
    pulseRefusals: status.pulseRefusals.map(fault),
    forces: status.forces.map(({ device, value, source, since }) => ({
      ...named(project, device),
      value,
      source,
      since,
    })),
    modules: status.modules,
    peers: status.peers,
  };
}

/** With no `text`, since the line may have been edited since. */
export function readErrors({ gateway }: ApiContext): ErrorsView {
  const errors = gateway.errors().map((error) => {
    const { code, message, first, last, count } = error;
    return { code, message, first, last, count, ...withProgram(gateway.project, error) };
  });
  return { errors: errors.reverse() };
}
