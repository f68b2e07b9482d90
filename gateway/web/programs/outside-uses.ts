// What writes and reads a device besides the programs.
import { rangeBytes } from '../../../runtime/memory/latch';
import type { Area } from '../../../runtime/memory/layout';
import { formatDevice } from '../../../runtime/memory/devices';
import { holdsWords, scanCells } from '../../../runtime/scan/io-plan';
import type { Project } from '../../project/project';
import { resolverOf } from '../api/names';
import { perProject } from '../api/per-project';
import { bytesExtent, extentOf, meets, type Extent } from './extents';
import type { OutsideUse } from './types';

type Wire = OutsideUse & { readonly extent: Extent };

const bitsIn = ({ address }: Area, first: number, count = 1): Extent =>
  bytesExtent(address + first, address + first + count);
const wordsIn = ({ address }: Area, first: number, count: number): Extent =>
  bytesExtent(address + 2 * first, address + 2 * (first + count));

function pinWires({ gpio, layout: { devices }, boardFile }: Project): Wire[] {
  return gpio.pins.map(({ direction, point, line, invert }) => {
    const terminal = boardFile?.terminals.get(line);
    const pin = `pin ${line}${terminal ? ` (terminal ${terminal})` : ''}${invert ? ', inverted' : ''}`;
    return direction === 'input'
      ? { kind: 'pin', access: 'write', text: `It follows ${pin}`, extent: bitsIn(devices.X, point) }
      : { kind: 'pin', access: 'read', text: `It drives ${pin}`, extent: bitsIn(devices.Y, point) };
  });
}

function moduleWires({ plan, layout }: Project): Wire[] {
  const { X, Y } = layout.devices;
  return plan.modules.flatMap(({ name, head, points, runs, online, autoRefresh = [], intelligent, serial }, at) => {
    const { buffer } = layout.modules[at];
    const wires: Wire[] = [];
    const add = (kind: Wire['kind'], access: Wire['access'], text: string, extent: Extent): unknown =>
      wires.push({ kind, access, text, extent });
    const given = (extent: Extent): unknown => add('module', 'write', `It comes from module ${name}`, extent);
    const taken = (extent: Extent): unknown => add('module', 'read', `It goes to module ${name}`, extent);
    for (const run of runs) {
      const { area, offset, access } = run;
      const extent =
        area === 'G'
          ? wordsIn(buffer, offset, scanCells(run))
          : (holdsWords(run) ? wordsIn : bitsIn)(layout.devices[area], head + offset, run.count);
      if (access !== 'write') given(extent);
      if (access !== 'read') taken(extent);
    }
    if (intelligent || serial) {
      given(bitsIn(X, head, points));
      taken(bitsIn(Y, head, points));
      add(
        'module',
        'write',
        `Module ${name} may write it, as its own buffer memory`,
        wordsIn(buffer, 0, buffer.points),
      );
    }
    if (online) add('module', 'write', `The gateway keeps it on while module ${name} answers`, extentOf(online));
    for (const { direction, offset, count, device, number } of autoRefresh) {
      const { address, end } = rangeBytes(layout, { device, first: number, count });
      const sides = [
        [wordsIn(buffer, offset, count), `G${offset} of module ${name}`],
        [bytesExtent(address, end), formatDevice(device, number)],
      ] as const;
      const [source, target] = direction === 'to' ? sides : [sides[1], sides[0]];
      const text = `Auto refresh copies ${count} word${count === 1 ? '' : 's'} from ${source[1]} to ${target[1]}`;
      add('auto-refresh', 'read', text, source[0]);
      add('auto-refresh', 'write', text, target[0]);
    }
    return wires;
  });
}

function scheduleWires(project: Project): Wire[] {
  return project.schedules.flatMap(({ place, cron, pulse, set }) =>
    [
      ...(pulse === undefined ? [] : [[pulse, 'pulses it']]),
      ...set.map(([name, value]) => [name, `sets ${name} to ${value}`]),
    ].map(([name, deed]): Wire => ({
      kind: 'schedule',
      access: 'write',
      text: `${place} ${deed} at "${cron}"`,
      extent: extentOf(resolverOf(project).resolve(name)),
    })),
  );
}

function plantWires({ plant }: Project): Wire[] {
  return (['write', 'read'] as const).flatMap((access) =>
    ((access === 'write' ? plant?.driven : plant?.sensed) ?? []).map(({ address, device }): Wire => ({
      kind: 'plant',
      access,
      text: `The simulated plant ${access === 'write' ? 'drives' : 'senses'} it`,
      extent: bytesExtent(address, address + (device === 'G' ? 2 : 1)),
    })),
  );
}

function cpuWires({ layout: { devices } }: Project): Wire[] {
  const extent = bytesExtent(devices.SM.address, devices.SD.end);
  return [{ kind: 'cpu', access: 'write', text: 'It is a special device, which the CPU itself may write', extent }];
}

const wiresOf = perProject((project) =>
  [pinWires, moduleWires, scheduleWires, plantWires, cpuWires].flatMap((list) => list(project)),
);

export function outsideUses(project: Project, extents: readonly Extent[]): OutsideUse[] {
  const met = wiresOf(project).filter((wire) => extents.some((extent) => meets(wire.extent, extent)));
  return [...new Map(met.map(({ kind, access, text }) => [access + text, { kind, access, text }])).values()];
}
