// Prometheus's text format, version 0.0.4.
import { MODES } from '../../../runtime/scan/status';
import type { ModuleHealth, PeerHealth, StatusView } from './types';

type Labels = Readonly<Record<string, string>>;
/** One with no value is left out. */
type Sample = readonly [value: number | boolean | null | undefined, labels?: Labels];

const escaped = (text: string): string => text.replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n');
const seconds = (us: number | null | undefined): number | undefined =>
  typeof us === 'number' ? Math.round(us * 1000) / 1e9 : undefined;

/** A name that ends in `_total` is a counter. */
function family(name: string, help: string, ...samples: Sample[]): string {
  const lines = samples.flatMap(([value, labels = {}]) => {
    if (value === null || value === undefined) return [];
    const pairs = Object.entries(labels).map(([label, text]) => `${label}="${escaped(text)}"`);
    return `${name}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''} ${Number(value)}\n`;
  });
  const type = name.endsWith('_total') ? 'counter' : 'gauge';
  return lines.length === 0 ? '' : `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`;
}

export function formatMetrics(status: StatusView, isHealthy: boolean): string {
  const { scan, jitter } = status;
  const { user, system } = process.cpuUsage();
  const modes = MODES.map((mode): Sample => [mode === status.mode, { mode }]);
  const lateness = Object.entries(jitter).flatMap(([thread, { p50Us, p99Us, maxUs }]) =>
    Object.entries({ p50: p50Us, p99: p99Us, max: maxUs }).map(([statistic, us]): Sample => [
      seconds(us),
      { thread, statistic },
    ]),
  );
  const modules = (value: (module: ModuleHealth) => Sample[0]): Sample[] =>
    status.modules.map((module) => [value(module), { module: module.name }]);
  const peers = (value: (peer: PeerHealth) => Sample[0]): Sample[] =>
    status.peers.map((peer) => [value(peer), { peer: peer.name }]);
  return [
    family('rungate_info', 'The project.', [1, { project: status.name, simulated: String(status.simulated) }]),
    family('rungate_healthy', '1 while the threads and the bus loops make progress.', [isHealthy]),
    family('rungate_real_time', '1 if the tick has real-time priority.', [status.realTime]),
    family('rungate_cpu_mode', '1 for the mode that the CPU is in.', ...modes),
    family('rungate_cpu_error_code', 'The code of the current error, or 0.', [status.error?.code ?? 0]),
    family('rungate_storage_alarm', '1 while state cannot be saved.', [status.storageAlarm !== null]),
    family('rungate_scans_total', 'Scans since the last reset.', [scan.count]),
    family('rungate_scan_overruns_total', 'Scan deadlines missed since the last reset.', [scan.overruns]),
    family('rungate_scan_mean_seconds', 'The mean scan time since the last reset.', [seconds(scan.meanUs)]),
    family('rungate_scan_max_seconds', 'The longest scan since the last reset.', [seconds(scan.maxUs)]),
    family('rungate_lateness_seconds', 'How long after their deadlines ticks and scans began.', ...lateness),
    family('rungate_lost_edges_total', 'Input edges that the kernel dropped.', [status.lostEdges]),
    family('rungate_forces', 'Forced inputs and outputs.', [status.forces.length]),
    family('rungate_annunciators', 'Annunciators that are on.', [status.annunciatorCount]),
    family('rungate_module_online', '1 while the module answers.', ...modules((each) => each.online)),
    family('rungate_module_requests_total', 'Requests to the module.', ...modules((each) => each.requests)),
    family('rungate_module_errors_total', 'Requests that failed.', ...modules((each) => each.errors)),
    family('rungate_module_round_trip_seconds', 'Its round trip.', ...modules((each) => seconds(each.roundTripUs))),
    family('rungate_peer_online', "1 while the peer's data is fresh.", ...peers((each) => each.online)),
    family('rungate_peer_losses_total', 'How often it has gone offline.', ...peers((each) => each.losses)),
    family('rungate_peer_requests_total', 'Exchanges with the peer.', ...peers((each) => each.requests)),
    family('rungate_peer_errors_total', 'Exchanges that failed.', ...peers((each) => each.errors)),
    family('rungate_peer_round_trip_seconds', 'Its cyclic exchange.', ...peers((each) => seconds(each.roundTripUs))),
    family('process_cpu_seconds_total', 'Processor time of all threads.', [seconds(user + system)]),
    family('process_resident_memory_bytes', 'Resident memory.', [process.memoryUsage.rss()]),
    family('process_start_time_seconds', 'When the gateway started.', [Math.round(performance.timeOrigin) / 1000]),
  ].join('');
}
