// What every kind of module in a project file has in common.
import type { z } from 'zod';
import type { IioModuleSettings } from '../../../../drivers/iio/settings';
import type { ModbusModuleSettings } from '../../../../drivers/modbus/settings';
import { DEFAULT_POINTS, formatDevice, type DeviceName, type DevicePoints } from '../../../../runtime/memory/devices';
import type { ModulePlan } from '../../../../runtime/scan/io-plan';
import type { CpuSettings } from '../../../../runtime/settings';
import { SLOT_POINTS } from '../../../../runtime/memory/slot-set';
import type { Claims } from '../../claims';
import type { FileDiagnostics } from '../../file-diagnostics';
import { scalar, text, word } from '../../yaml/fields';
import { part, type Place, type Placed } from '../../yaml/place';
import { autoRefreshSchema, readAutoRefresh } from '../auto-refresh';
import type { BusesSection } from '../buses';
import { plainDevice } from '../ranges';

const RELAYS = ['M', 'L', 'B', 'SB'];

const headAddress = scalar(
  'a head address that is a multiple of 16, such as X0, X10 or X20',
  (written) => {
    const { device, number = 0 } = plainDevice(written) ?? {};
    return (device === 'X' || device === 'Y') && number % SLOT_POINTS === 0 ? number : undefined;
  },
  (written) => {
    const digits = /^[XYH]?([0-9A-F]{1,4})$/i.exec(written)?.[1];
    return digits ? ` Did you mean ${formatDevice('X', parseInt(digits, 16) & -SLOT_POINTS)}?` : '';
  },
);

export const onLossSchema = word(['clear', 'hold', 'stop']).default('clear');

export const COMMON_KEYS = {
  name: text('a name'),
  at: headAddress,
  online: scalar(`a relay of ${RELAYS.join(', ')}, such as M900`, (written) => {
    const relay = plainDevice(written);
    return relay && RELAYS.includes(relay.device) ? (relay as Relay) : undefined;
  }).optional(),
  auto_refresh: autoRefreshSchema.optional(),
};
type Common = z.output<z.ZodObject<typeof COMMON_KEYS>>;

interface Relay {
  readonly device: DeviceName & keyof DevicePoints;
  readonly number: number;
}

export interface Module {
  /** The relay has no address until memory is laid out. */
  readonly plan: Omit<ModulePlan, 'online'>;
  readonly online?: Relay;
  readonly modbus?: ModbusModuleSettings;
  readonly iio?: IioModuleSettings;
}

export interface ModuleContext {
  readonly cpu: CpuSettings;
  /** With `board: sim`, or in a scenario's own `modules`, a module needs no source. */
  readonly isSimulated: boolean;
  /** Whether an X has timed edges: it is a pin, or every input is simulated. */
  readonly hasEdges: (x: number) => boolean;
  readonly buses: BusesSection | undefined;
  readonly claims: Claims;
  readonly diagnostics: FileDiagnostics;
}

export type ModuleReader = (place: Place, context: ModuleContext) => Module;

export interface ModuleKind {
  /** Whether an entry with these keys is of this kind. */
  readonly matches: (has: (key: string) => boolean, data: unknown) => boolean;
  readonly schema: z.ZodType<ModuleReader>;
}

export function moduleKind<Value extends Common>(
  matches: ModuleKind['matches'],
  schema: z.ZodType<Value>,
  read: (module: Placed<Value>, context: ModuleContext) => Omit<Module, 'online'>,
): ModuleKind {
  const readerOf =
    (value: Value): ModuleReader =>
    (place, context) => {
      context.claims.claim(`the module name ${value.name}`, place.at('name'));
      claimRelay({ value, place }, context);
      const module = read({ value, place }, context);
      const { cpu, claims, diagnostics } = context;
      const section = part<Common, 'auto_refresh'>({ value, place }, 'auto_refresh');
      const autoRefresh = section && readAutoRefresh(section, module.plan, cpu.points, claims, diagnostics);
      return { ...module, plan: { ...module.plan, autoRefresh }, online: value.online };
    };
  return { matches, schema: schema.transform(readerOf) };
}

export const slotName = (head: number): string => `the slot at ${formatDevice('X', head)}`;

/** False, with the reason reported, when the module cannot have its slots. */
export function claimSlots(
  { value, place }: Placed<Pick<Common, 'at'>>,
  points: number,
  { claims, diagnostics }: ModuleContext,
): boolean {
  if (value.at + points > DEFAULT_POINTS.X) {
    place.at('at').report(diagnostics, 'device-range', `its ${points} points run past X1FFF.`);
    return false;
  }
  const slot = (index: number): string => slotName(value.at + index * SLOT_POINTS);
  return claims.claimRun(points / SLOT_POINTS, slot, place.at('at'));
}

/** For a module whose every X and Y is a signal of its own. */
export function claimSlotsAndSignals(module: Placed<Pick<Common, 'at'>>, points: number, context: ModuleContext): void {
  if (!claimSlots(module, points, context)) return;
  for (const device of ['X', 'Y'] as const)
    context.claims.claimRun(points, (index) => formatDevice(device, module.value.at + index), module.place.at('at'));
}

export function claimRelay(
  { value, place }: Placed<Pick<Common, 'online'>>,
  { cpu: { points }, claims, diagnostics }: ModuleContext,
): void {
  if (!value.online) return;
  const { device, number } = value.online;
  if (number < points[device]) claims.claim(formatDevice(device, number), place.at('online'));
  else place.at('online').report(diagnostics, 'device-range', `${device} has only ${points[device]} points.`);
}
