// Reads the B and W of the other gateways into their stations' images. They read ours through `servers.mc`.
import type { ModuleBusSide } from '../../runtime/memory/module-image';
import { holdsWords, type ModuleRun } from '../../runtime/scan/io-plan';
import type { Gateway, StopService } from '../live/gateway';
import type { Block } from '../mc/client';
import { loadPassword } from '../mc/password';
import { openPeer } from '../peers/open';
import type { CyclicJob } from '../peers/peer';
import { contactedStations } from './contacted';

/** What is read from a station that owns nothing, to learn that it answers. */
const ANY_WORD: Block = { device: 'SD', number: 203, words: 1 };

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
  return {
    everyMs,
    async run(client) {
      image.beginPoll();
      const data = await (runs.length > 0 ? client.readBlocks(wordBlocks, bitBlocks) : client.readWords(ANY_WORD));
      let start = 0;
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
      // Gateways that stop for each other could never start, were it not for the first scan's wait.
      if (onLoss === 'stop' && image.state === 'waiting') return;
      image.setState(state === 'refusing' ? 'refused' : 'lost');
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
