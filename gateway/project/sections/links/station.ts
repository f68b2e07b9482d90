// What the two kinds of station have in common.
import type { z } from 'zod';
import type { ModbusModuleSettings } from '../../../../drivers/modbus/settings';
import type { StationPlan } from '../../../../runtime/links/plan';
import type { ModuleRun } from '../../../../runtime/scan/io-plan';
import { LAST_STATION } from '../../../../runtime/scan/routing-table';
import { Sd } from '../../../../runtime/scan/special-devices';
import { integer } from '../../yaml/fields';
import { COMMON_KEYS, onLossSchema } from '../module-kinds/kind';
import type { PeerAddress } from '../peer-address';

export const STATION_KEYS = {
  station: integer(1, LAST_STATION),
  name: COMMON_KEYS.name.optional(),
  online: COMMON_KEYS.online,
  on_loss: onLossSchema,
};
export type StationKeys = z.output<z.ZodObject<typeof STATION_KEYS>>;

/** The SD that are read in one request with a station's data. */
export const STATE_REGISTERS = [Sd.errorCode, Sd.mode, Sd.scans] as const;

/** Another gateway, whose B and W are read over MC protocol. */
export interface LinkPeerSettings extends PeerAddress {
  /** Of its entry in `plan.modules`. */
  readonly name: string;
  readonly pollUs: number;
  readonly timeoutUs: number;
}

/** How a station's data is exchanged. */
export interface StationSide {
  readonly runs: readonly ModuleRun[];
  readonly remote?: StationPlan['remote'];
  readonly modbus?: ModbusModuleSettings;
  readonly peer?: LinkPeerSettings;
}
