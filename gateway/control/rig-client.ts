import type { Rig, Train, Watch } from '../interface/rig';
import type { ControlClient } from './client';

/** The rig of a running gateway. Its trains, their forces and its watches end with the client's connection. Every watch is exact. */
export class RigClient implements Rig {
  constructor(private readonly client: Pick<ControlClient, 'request'>) {}

  async watch(names: readonly string[]): Promise<Watch> {
    const { client } = this;
    const { id, startUs, values } = await client.request('watch', { names });
    return {
      startUs,
      values,
      take: (byUs) => client.request('changes', { id, byUs }),
      close: async () => void (await client.request('unwatch', { id })),
    };
  }

  async play(train: Train): Promise<void> {
    const id = await this.client.request('play', train);
    while (!(await this.client.request('played', { id })));
  }
}
