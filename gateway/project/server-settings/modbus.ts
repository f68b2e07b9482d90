import type { Table } from '../../../drivers/modbus/settings';
import type { SerialSettings } from '../../../drivers/serial/settings';
import type { Run } from '../../common/runs';
import type { ListenSettings, Permissions } from './common';

/** The coils or registers from `address` on, and the devices behind them. */
export interface Mapping {
  readonly table: Table;
  readonly address: number;
  readonly run: Run;
}

export interface RtuServerSettings extends SerialSettings {
  readonly unit: number;
  /** Whether the port hears what it sends. Absent: the server finds out. */
  readonly echo?: boolean;
}

/** `servers.modbus`, with its defaults filled in. */
export interface ModbusServerSettings extends Permissions {
  readonly tcp?: ListenSettings;
  readonly rtu?: RtuServerSettings;
  /** In rising order of address. */
  readonly map: readonly Mapping[];
}
