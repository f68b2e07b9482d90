import { formatDevice } from '../../../runtime/memory/devices';
import { FIXED_AREAS } from '../../../runtime/memory/layout';
import type { Places } from '../../../runtime/modules/profile';
import { exchangesFrames, SerialX, SerialY } from '../../../runtime/modules/serial-plan';
import {
  holdsWords,
  isStation,
  safeValue,
  scanCells,
  type ModulePlan,
  type ModuleRun,
} from '../../../runtime/scan/io-plan';
import type { Project } from '../../project/project';
import { wordsOf } from '../../project/sections/module-profile';
import { wiringOf } from '../../project/wiring';
import type { ApiContext } from './contract';
import { bufferWordName, named } from './names';
import type { RackModule, RackPoint, RackView, RackWord } from './types';

type Io = 'X' | 'Y';
const IO: readonly Io[] = ['X', 'Y'];
/** Of a longer run, such as a serial frame, the rest is listed only where it has a comment or a label. */
const MOST_WORDS_OF_A_RUN = 64;

const range = (first: number, count: number): number[] => Array.from({ length: count }, (_, at) => first + at);
const rising = (numbers: Iterable<number>): number[] => [...new Set(numbers)].sort((a, b) => a - b);
const inWords = (key: string): string => key.replace(/_|(?=[A-Z])/g, ' ').toLowerCase();

/** By offset: the key of the place, and its name for people, such as "CH1 present". */
function signalsOf(places: Places = {}): Map<number, { key: string; name: string }> {
  return new Map(
    Object.entries(places).flatMap(([key, at]) =>
      typeof at === 'number'
        ? [[at, { key, name: inWords(key) }] as const]
        : at.map((each, channel) => [each, { key, name: `CH${channel + 1} ${inWords(key)}` }] as const),
    ),
  );
}

function runAt({ runs }: ModulePlan, area: ModuleRun['area'], offset: number): ModuleRun | undefined {
  return runs.find((run) => run.area === area && offset >= run.offset && offset < run.offset + scanCells(run));
}

class Rack {
  private readonly wiring: ReturnType<typeof wiringOf>;
  /** The numbers of the X and Y that have a comment or a label. */
  private readonly inUse: Readonly<Record<Io, number[]>>;

  constructor(
    private readonly project: Project,
    private readonly simulated: boolean,
  ) {
    this.wiring = wiringOf(project.plan);
    const used = (io: Io): number[] =>
      this.namedIn(FIXED_AREAS[io].address, FIXED_AREAS[io].points, 1, (number) => formatDevice(io, number));
    this.inUse = { X: used('X'), Y: used('Y') };
  }

  view(): Omit<RackView, 'revision'> {
    const { project, simulated } = this;
    const gpio = project.gpio.pins.map((pin) => ({
      ...this.point(pin.direction === 'input' ? 'X' : 'Y', pin.point),
      pin: pin.line,
      terminal: project.boardFile?.terminals.get(pin.line),
      inverted: pin.invert,
      safe: pin.direction === 'output' ? pin.safe : undefined,
    }));
    const unwired = IO.flatMap((io) =>
      this.inUse[io].filter((number) => !this.wiring[io].has(number)).map((number) => this.point(io, number)),
    );
    const modules = project.plan.modules.map((module, at) => this.module(module, at));
    return { simulated, board: project.boardFile?.title ?? project.board, gpio, unwired, modules };
  }

  /** Those of `count` devices, `size` bytes each from `address` on, that have a comment or a label. */
  private namedIn(address: number, count: number, size: number, nameOf: (number: number) => string): number[] {
    const { comments, compiled } = this.project;
    const labelled = new Set(compiled.labels.map((label) => label.address));
    return range(0, count).filter((number) => labelled.has(address + number * size) || comments.has(nameOf(number)));
  }

  private point(io: Io, number: number): RackPoint {
    const direction = io === 'X' ? 'input' : 'output';
    return { ...named(this.project, formatDevice(io, number)), direction, clickable: this.simulated && io === 'X' };
  }

  private module(plan: ModulePlan, index: number): RackModule {
    const { modbusModules, iioModules, buses } = this.project;
    const { name, serial } = plan;
    const modbus = modbusModules.find((each) => each.name === name);
    const bus = buses.find((each) => each.name === modbus?.bus);
    const link = bus?.type === 'modbus-tcp' ? `${bus.host}:${bus.port}` : bus?.port;
    const view: RackModule = {
      name,
      kind: modbus ? 'modbus' : serial ? 'serial' : iioModules.some((each) => each.name === name) ? 'iio' : 'local',
      typeName: plan.typeName ?? plan.intelligent?.profile.typeName,
      head: plan.head.toString(16).toUpperCase(),
      size: plan.points,
      bufferWords: plan.bufferWords,
      bus: modbus && bus && link ? { name: bus.name, type: bus.type, link, unit: modbus.unit } : undefined,
      onLoss: plan.onLoss,
      points: IO.flatMap((io) => this.pointsOf(plan, io)),
      buffer: this.wordsOf(plan, index),
    };
    return isStation(plan) ? this.station(plan, view) : view;
  }

  /** A station shows its refresh devices. */
  private station({ name, runs }: ModulePlan, view: RackModule): RackModule {
    const { project, simulated } = this;
    const [{ network, number }] = (project.plan.networks ?? []).flatMap((network) =>
      network.stations.filter((each) => each.name === name).map(({ number }) => ({ network, number })),
    );
    const rows = (isWords: boolean): RackPoint[] =>
      runs.flatMap((run) => {
        const { area, offset, count, access } = run;
        if (area === 'G' || holdsWords(run) !== isWords) return [];
        const listed = range(offset, area === 'X' || area === 'Y' ? count : Math.min(count, MOST_WORDS_OF_A_RUN));
        return listed
          .map((number) => formatDevice(area, number))
          .map((device) => ({
            ...named(project, device),
            direction: access === 'read' ? 'input' : 'output',
            safe: isWords ? undefined : safeValue(run),
            clickable: simulated && access === 'read',
          }));
      });
    return {
      ...view,
      kind: project.linkPeers.some((peer) => peer.name === name) ? 'mc' : view.kind,
      station: { network: network.number, number },
      head: network.head.toString(16).toUpperCase(),
      points: rows(false),
      buffer: rows(true).map((row) => ({ ...row, name: row.device })),
    };
  }

  private pointsOf(plan: ModulePlan, io: Io): RackPoint[] {
    const { head, points } = plan;
    const frames = exchangesFrames(plan) ? { X: SerialX, Y: SerialY }[io] : undefined;
    const signals = signalsOf(plan.intelligent?.profile[io === 'X' ? 'x' : 'y'] ?? frames);
    const isListed = (offset: number): boolean => {
      const wired = this.wiring[io].get(head + offset);
      if (wired === undefined || wired === 'pin') return false;
      return signals.size === 0 || signals.has(offset) || this.inUse[io].includes(head + offset);
    };
    return range(0, points)
      .filter(isListed)
      .map((offset) => {
        const point = this.point(io, head + offset);
        const run = runAt(plan, io, offset);
        const safe = io === 'Y' ? (run ? safeValue(run) : 0) : undefined;
        // The module works out its own signals, simulated or not.
        return { ...point, signal: signals.get(offset)?.name, safe, clickable: point.clickable && signals.size === 0 };
      });
  }

  private wordsOf(plan: ModulePlan, index: number): RackWord[] {
    const profile = plan.intelligent?.profile;
    const signals = signalsOf(profile?.g);
    const nameOf = (offset: number): string => bufferWordName(plan.head, offset);
    const mapped = plan.runs
      .filter(({ area }) => area === 'G')
      .flatMap((run) =>
        range(run.offset, Math.min(scanCells(run), MOST_WORDS_OF_A_RUN)).filter(
          (offset) => !run.holdsDints || (offset - run.offset) % 2 === 0,
        ),
      );
    const inUse = this.namedIn(this.project.layout.modules[index].buffer.address, plan.bufferWords, 2, nameOf);
    return rising([...signals.keys(), ...(profile ? [] : mapped), ...inUse]).map((offset) => {
      const signal = signals.get(offset);
      const run = runAt(plan, 'G', offset);
      const isDouble = profile
        ? signal && wordsOf(profile, signal.key) === 2
        : run?.holdsDints && (offset - run.offset) % 2 === 0;
      return {
        ...named(this.project, nameOf(offset)),
        name: nameOf(offset) + (isDouble ? ':dint' : ''),
        signal: signal?.name,
        clickable: this.simulated && run?.access === 'read' && !exchangesFrames(plan),
      };
    });
  }
}

export function readRack({ gateway, revision }: ApiContext): RackView {
  return { revision, ...new Rack(gateway.project, gateway.status().simulated).view() };
}
