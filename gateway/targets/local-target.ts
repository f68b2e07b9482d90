import type { Value } from '../../runtime/points/values';
import { ControlClient } from '../control/client';
import type { Inspection } from '../interface/inspection';
import type { TargetClient } from './target-client';

/** The gateway that runs a folder. Forces made through `client` with `owned` last until `close`. */
export class LocalTarget implements TargetClient {
  readonly client: ControlClient;
  readonly name: string;

  constructor(dir: string) {
    this.client = new ControlClient(dir);
    this.name = this.client.project;
  }

  read(names: readonly string[]): Promise<Value[]> {
    return this.client.request('read', { names });
  }

  inspect(names: readonly string[]): Promise<Inspection> {
    return this.client.request('inspect', { names });
  }

  async write(values: readonly (readonly [string, string])[]): Promise<void> {
    await this.client.request('write', { values });
  }

  close(): void {
    this.client.close();
  }
}
