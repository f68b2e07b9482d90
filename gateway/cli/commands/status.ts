import { Exit } from '../../common/command-error';
import { counted, oneLine, print, printJson } from '../../common/output';
import { request } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import { describeForce } from '../../interface/describe-force';
import { describeMode } from '../../interface/describe-mode';
import type { ModuleStatus, Status } from '../../interface/gateway';
import type { PeerStatus } from '../../interface/peer';
import { describePeer } from '../../peers/describe';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<ClientOptions & { json?: boolean }> = {
  summary: "show the running gateway's mode, error, forces, scan time, modules and peers",
  configure(command) {
    withClientOptions(command).option('--json', 'print one JSON object');
  },
  async run(_args, { directory, json }) {
    const status = await request(directory, 'status', {});
    if (json) printJson(status);
    else print(describe(status));
    return Exit.ok;
  },
};

function describe({
  name,
  pid,
  simulated,
  realTime,
  mode,
  stopCause,
  error,
  storageAlarm,
  message,
  scan,
  lateness,
  lostEdges,
  pulseRefusals,
  forces,
  modules,
  peers = [],
}: Status): string {
  const rows = [
    ['project', `${name} (process ${pid}${simulated ? ', simulated I/O' : ''})`],
    ['mode', describeMode(mode, stopCause)],
    ['error', error ? `${error.code}: ${error.message}` : 'none'],
    ...forces.map((force) => ['FORCED', describeForce(force, mode)]),
    ...(storageAlarm ? [['alarm', storageAlarm]] : []),
    ...(message ? [['message', message.replaceAll('\n', ' ')]] : []),
    [
      'scan',
      `${counted(scan.count, 'scan')}, mean ${scan.meanUs} µs, longest ${scan.maxUs} µs, ${counted(scan.overruns, 'overrun')}`,
    ],
    ...Object.entries(lateness).flatMap(([name, { count, p50Us, p99Us, maxUs }]) =>
      count > 0 ? [['lateness', `${name}: p50 ${p50Us} µs, p99 ${p99Us} µs, max ${maxUs} µs`]] : [],
    ),
    ['priority', realTime ? 'real time' : 'ordinary'],
    ...(lostEdges > 0 ? [['inputs', `${counted(lostEdges, 'edge')} lost`]] : []),
    ...pulseRefusals.map((refusal) => ['pulses', refusal.message]),
    ...modules.map((module) => ['module', describeModule(module)]),
    ...peers.map((peer) => ['peer', describePeerRow(peer)]),
  ];
  return rows.map(([title, text]) => title.padEnd(10) + text).join('\n');
}

function describeModule(module: ModuleStatus): string {
  const { name, online, state, awaitsRejoin } = module;
  const why = awaitsRejoin ? `waits for: rungate rejoin ${name}` : state;
  return withTraffic(`${name} ${online ? 'online' : `OFFLINE${why ? ` (${why})` : ''}`}`, module);
}

function describePeerRow(peer: PeerStatus): string {
  const { name, address, online, state, lastFault } = peer;
  const head = `${name} at ${address} ${online ? state : `OFFLINE (${describePeer(peer)})`}`;
  return state === 'simulated' ? oneLine(head) : withTraffic(head, { ...peer, lastFault: online ? lastFault : null });
}

function withTraffic(head: string, { requests, errors = 0, roundTripUs, lastFault }: ModuleStatus): string {
  const facts = [
    head,
    typeof roundTripUs === 'number' && `round trip ${roundTripUs} µs`,
    requests !== undefined && `${counted(errors, 'error')} in ${counted(requests, 'request')}`,
    lastFault && `last fault: ${lastFault}`,
  ];
  return oneLine(facts.filter(Boolean).join(', '));
}
