import type { Wiring } from '../../runtime/compiler/compiled';
import { isStation, type IoPlan } from '../../runtime/scan/io-plan';

export function wiringOf({ inputs, outputs, modules }: IoPlan): Wiring {
  const wiring = { X: new Map<number, 'pin' | 'bus' | 'local'>(), Y: new Map<number, 'pin' | 'bus' | 'local'>() };
  for (const module of modules) {
    const { head, points, onBus, runs, intelligent } = module;
    const local = (['X', 'Y'] as const).map((area) => ({ area, offset: 0, count: points }));
    for (const { area, offset, count } of (onBus && !intelligent) || isStation(module) ? runs : local) {
      if (area !== 'X' && area !== 'Y') continue;
      for (let index = 0; index < count; index++) wiring[area].set(head + offset + index, onBus ? 'bus' : 'local');
    }
  }
  for (const { x } of inputs) wiring.X.set(x, 'pin');
  for (const { y } of outputs) wiring.Y.set(y, 'pin');
  return wiring;
}
