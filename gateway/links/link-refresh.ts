// Reads the B and W of the other gateways into their stations' images. They read ours through `servers.mc`.
import type { ModuleBusSide } from '../../runtime/memory/module-image';
import { holdsWords, type ModuleRun } from '../../runtime/scan/io-plan';
import type { Gateway, StopService } from '../interface/gateway';
import type { CyclicJob } from '../interface/peer';
import type { Block } from '../mc/client';
import { loadPassword } from '../mc/password';
import { PeerFault } from '../peers/fault';
import { openPeer } from '../peers/open';
import { STATE_REGISTERS } from '../project/sections/links/station';
import { contactedStations } from './contacted';
import { StationCpu } from './station-cpu';

const STATE_BLOCKS = STATE_REGISTERS.map((number): Block => ({ device: 'SD', number, words: 1 }));

function blockOf(run: ModuleRun): Block {
  const { offset: number, count } = run;
  return holdsWords(run) ? { device: 'W', number, words: count } : { device: 'B', number, words: count / 16 };
}

/** One request brings all of a station's ranges, so they are from one of its scans. Its runs have W before B. */
export function refreshJob(image: ModuleBusSide, everyMs: number): CyclicJob {
  const { runs, onLoss } = image.plan;
  const blocks = runs.map(blockOf);
  const [wordBlocks, bitBlocks] = ['W', 'B'].map((name) => blocks.filter(({ device }) => device === name));
  const values = runs.map(({ count }) => new Uint16Array(count));
  const asked = [...STATE_BLOCKS, ...wordBlocks];
  const cpu = new StationCpu();
  const lose = (state: 'lost' | 'refused'): void => {
    // Gateways that stop for each other could never start, were it not for the first scan's wait.
    if (onLoss !== 'stop' || image.state !== 'waiting') image.setState(state);
  };
  return {
    everyMs,
    async run(client) {
      image.beginPoll();
      const data = await client.readBlocks(asked, bitBlocks);
      const standstill = cpu.judge(STATE_BLOCKS.map((_, at) => data.readUInt16LE(2 * at)));
      if (standstill) {
        if (standstill.hasFailed) lose('lost');
        else image.setState('idle');
        throw new PeerFault('stalled', standstill.why);
      }
      let start = 2 * STATE_BLOCKS.length;
      runs.forEach((run, index) => {
        const points = values[index];
        const isWords = holdsWords(run);
        for (let at = 0; at < run.count; at++)
          points[at] = isWords ? data.readUInt16LE(start + 2 * at) : (data[start + (at >> 3)] >> (at & 7)) & 1;
        image.setInputs(index, points);
        start += 2 * blocks[index].words;
      });
      image.publish();
      image.setState('online');
    },
    lost({ state }) {
      if (state !== 'stalled') cpu.forget();
      if (state !== 'stalled' || image.state !== 'idle') lose(state === 'refusing' ? 'refused' : 'lost');
    },
  };
}

export function startLinkRefresh(gateway: Gateway): StopService {
  // A password that cannot be read must leave no connection open.
  const stations = contactedStations(gateway.project, gateway.status().simulated).map((station) => ({
    ...station,
    password: station.password && loadPassword(station.password, `links.${station.name}`),
  }));
  const peers = stations.map(({ name, host, port, password, pollUs, timeoutUs }) => {
    const peer = openPeer(gateway, { name, host, port, password, lossMs: timeoutUs / 1000 });
    peer.cycle(refreshJob(gateway.busSide(name), pollUs / 1000));
    return peer;
  });
  return () => peers.forEach((peer) => peer.close());
}
