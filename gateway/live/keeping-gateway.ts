import type { ModeRequest } from '../../runtime/scan/status';
import { withFields } from '../../runtime/with-fields';
import type { PastError, Status } from '../interface/gateway';
import type { StateKeeper } from '../state/state-keeper';
import { LiveGateway } from './live-gateway';

/** A live gateway that also answers for what it stores. */
export class KeepingGateway extends LiveGateway {
  constructor(
    private readonly keeper: StateKeeper,
    ...rest: ConstructorParameters<typeof LiveGateway>
  ) {
    super(...rest);
    const [, , , controller] = rest;
    controller.recall = (running, next) => keeper.reader.recall(running, next);
  }

  /** Settles once the mode is on the disk, so that a STOP which was confirmed outlasts a power cut. */
  override async setMode(mode: ModeRequest, source: string): Promise<void> {
    await super.setMode(mode, source);
    await this.keeper.saveMode();
  }

  override status(): Status {
    return withFields(super.status(), { storageAlarm: this.keeper.alarm.message });
  }

  errors(): readonly PastError[] {
    return this.keeper.history.entries;
  }
}
