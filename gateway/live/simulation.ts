// What `run --sim` shows of a project with a plant: the global labels of the controller and of the plant.
import stringWidth from 'string-width';
import type { Label } from '../../runtime/compiler/compiled';
import { isScalar } from '../../runtime/memory/data-types';
import type { Value } from '../../runtime/points/values';
import { harmless } from '../common/output';
import type { Screen } from '../common/screen';
import { Refused, type Gateway, type Service } from '../interface/gateway';
import type { Project } from '../project/project';

const FRAME_MS = 100;
const SUMMARY_MS = 2000;
const MOST_LABELS = 48;
const COLUMNS = 3;
const VALUE_WIDTH = 8;

interface Reading {
  readonly name: string;
  readonly isBit: boolean;
  readonly value: Value;
}

const isShown = ({ program, constant, type }: Label): boolean => program === undefined && !constant && isScalar(type);

function shownNames({ compiled, plant }: Project): string[] {
  const names = (labels: readonly Label[] = []): string[] =>
    labels
      .filter(isShown)
      .slice(0, MOST_LABELS)
      .map(({ name }) => name);
  return [...names(compiled.labels), ...names(plant?.labels).map((name) => `plant.${name}`)];
}

const brief = (value: Value): string =>
  typeof value === 'number' && !Number.isInteger(value) ? String(Number(value.toPrecision(4))) : String(value);

function table(readings: readonly Reading[]): string[] {
  const rows = Math.ceil(readings.length / COLUMNS);
  const lines = Array.from({ length: rows }, () => '');
  for (let first = 0; first < readings.length; first += rows) {
    const column = readings.slice(first, first + rows);
    const width = Math.max(...column.map(({ name }) => stringWidth(name)));
    column.forEach(({ name, isBit, value }, row) => {
      const shown = isBit ? (value ? '●' : '○') : brief(value);
      lines[row] += `${shown.padStart(VALUE_WIDTH)} ${name}${' '.repeat(width - stringWidth(name))}`;
    });
  }
  return lines.map((line) => line.trimEnd());
}

function drawing(gateway: Gateway, screen: Screen): (readings: readonly Reading[]) => void {
  return (readings) => {
    const { name, mode, error, scan } = gateway.status();
    const state = `${mode.toUpperCase()}${error ? `, error ${error.code}` : ''}`;
    const footer = `${name}: CPU in ${state}, ${scan.count} scans of ${scan.meanUs} µs. Ctrl-C quits.`;
    screen.draw(['', ...table(readings), '', footer].map(harmless));
  };
}

function printing(screen: Screen): (readings: readonly Reading[]) => void {
  let last = new Set<string>();
  return (readings) => {
    const pairs = readings.map(({ name, value }) => `${name}=${brief(value)}`);
    const changed = pairs.filter((pair) => !last.has(pair));
    last = new Set(pairs);
    if (changed.length > 0) screen.print(harmless(changed.join(' ')));
  };
}

export function simulation(screen: Screen): Service {
  return (gateway) => {
    if (!gateway.project.plant) return Promise.resolve(undefined);
    const show = screen.isTerminal ? drawing(gateway, screen) : printing(screen);
    let isBusy = false;
    let hasToldFault = false;
    const turn = async (): Promise<void> => {
      const { plantFault } = gateway.status();
      if (plantFault && !hasToldFault) gateway.log.error(`${plantFault.message} The controller runs on without it.`);
      hasToldFault = plantFault !== undefined;
      const points = shownNames(gateway.project).map((name) => gateway.point(name));
      const values = await gateway.read(points);
      show(points.map(({ text, type }, at) => ({ name: text, isBit: type.kind === 'BOOL', value: values[at] })));
    };
    const timer = setInterval(
      () => {
        if (isBusy) return;
        isBusy = true;
        turn()
          // A reload may take a label away, and a shutdown refuses every read.
          .catch((error: Error) => error instanceof Refused || gateway.log.error(`the view failed: ${error.message}`))
          .finally(() => (isBusy = false));
      },
      screen.isTerminal ? FRAME_MS : SUMMARY_MS,
    );
    return Promise.resolve(() => clearInterval(timer));
  };
}
