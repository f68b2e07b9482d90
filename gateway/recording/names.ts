import { DEVICES, formatDevice, type DeviceName } from '../../runtime/memory/devices';
import { liesIn, type Layout } from '../../runtime/memory/layout';
import { isStation } from '../../runtime/scan/io-plan';

interface Named {
  readonly prefix: string;
  readonly address: number;
  readonly end: number;
  readonly unit: number;
  readonly radix: number;
}

/** Spells an address as its device, such as `X4` or `U2\G11`, and any other as `@` and the number. */
export class AddressNames {
  private readonly areas: Named[];
  private readonly faults: ReadonlyMap<number, string>;

  constructor(private readonly layout: Layout) {
    const unitOf = (head: number): string => `U${(head >> 4).toString(16).toUpperCase()}\\`;
    const modules = layout.modules.filter((module) => !isStation(module));
    this.areas = [
      ...Object.entries(DEVICES).map(([prefix, { unit, radix }]) => ({
        ...layout.devices[prefix as DeviceName],
        prefix,
        unit: unit === 'bit' ? 1 : 2,
        radix,
      })),
      ...[...modules, ...(layout.cpus ?? [])].map(({ head, buffer }) => ({
        ...buffer,
        prefix: `${unitOf(head)}G`,
        unit: 2,
        radix: 10,
      })),
    ].sort((a, b) => b.prefix.length - a.prefix.length);
    this.faults = new Map(modules.map(({ head, faultAddress }) => [faultAddress, `${unitOf(head)}fault`]));
  }

  nameOf(address: number): string {
    const area = this.areaOf(address);
    if (!area || (address - area.address) % area.unit !== 0) return this.faults.get(address) ?? `@${address}`;
    const number = (address - area.address) / area.unit;
    return area.prefix in DEVICES ? formatDevice(area.prefix as DeviceName, number) : area.prefix + number;
  }

  /** The bytes of the point at this address. */
  unitOf(address: number): number {
    return this.areaOf(address)?.unit ?? 2;
  }

  /** NaN for a name that `nameOf` would not give. */
  addressOf(name: string): number {
    const candidates = [
      ...(name.startsWith('@') ? [Number(name.slice(1))] : []),
      ...this.faults.keys(),
      ...this.areas
        .filter(({ prefix }) => name.startsWith(prefix))
        .map(({ prefix, address, unit, radix }) => address + unit * parseInt(name.slice(prefix.length), radix)),
    ];
    return candidates.find((at) => at >= 0 && at < this.layout.bytes && this.nameOf(at) === name) ?? NaN;
  }

  private areaOf(address: number): Named | undefined {
    return this.areas.find((area) => liesIn(address, area));
  }
}
