// A list program on the virtual machine, with its ladder.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FileDiagnostics } from '../../../../gateway/project/file-diagnostics';
import { loadProject } from '../../../../gateway/project/load';
import { Ladder } from '../../../../gateway/web/ladder/ladder';
import { watchRungs } from '../../../../gateway/web/ladder/live';
import type { LadderElement, Net } from '../../../../gateway/web/ladder/types';
import { RunningSources } from '../../../../gateway/web/sources/running-sources';
import { PointResolver } from '../../../../runtime/points/resolver';
import { decodeValue, encodeValue } from '../../../../runtime/points/values';
import { VirtualMachine } from '../../../../runtime/scan/virtual-machine';

export const elementsOf = (net: Net): LadderElement[] => ('parts' in net ? net.parts.flatMap(elementsOf) : [net]);

/** `list` is main.il, with `|` for a line break. The files are gone by the time that the ladder is built. */
export function ladderBench(list: string, yaml = 'programs: [main.il]', others: Record<string, string> = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'rungate-'));
  const files = { 'rungate.yaml': `format: 1\n${yaml}\n`, 'main.il': list.replaceAll('|', '\n'), ...others };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  const texts = new Map<string, string>();
  const diagnostics = new FileDiagnostics(texts);
  const project = loadProject(dir, diagnostics);
  rmSync(dir, { recursive: true });
  if (!project) throw new Error(diagnostics.format());

  const sources = new RunningSources({ origin: { path: join(dir, 'rungate.yaml'), texts } });
  const ladder = Ladder.of(sources, 'main');
  const machine = new VirtualMachine(project);
  const resolver = new PointResolver(project.layout, project.compiled.labels);
  const point = (name: string) => resolver.resolve(name);
  const forces: { device: string; value: number }[] = [];
  const gateway = {
    project,
    point,
    status: () => ({ ...machine.status(), forces }),
    activity: () => machine.activity(),
  };
  const { stringEncoding } = project.cpu;
  const look = watchRungs(gateway as never, ladder.plan(0, Infinity), async (locations) => machine.read(locations));
  return {
    ladder,
    machine,
    forces,
    rungs: ladder.page(0, Infinity).rungs,
    look,
    get: (name: string) => decodeValue(point(name), machine.read([point(name)])[0], stringEncoding),
    /** Writes the values, scans once and looks. */
    scan(values: Record<string, number | string> = {}) {
      machine.write(
        Object.entries(values).map(([name, value]) => encodeValue(point(name), String(value), stringEncoding)),
      );
      machine.scan(1);
      return look();
    },
  };
}
