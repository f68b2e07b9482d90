import { reasonOf } from '../../../drivers/errors';
import { probeUnits, type ProbedUnit } from '../../../drivers/modbus/probe';
import { UNIT_RANGE, type BusSettings } from '../../../drivers/modbus/settings';
import { foldName } from '../../../runtime/language/syntax';
import { CommandError, Exit } from '../../common/command-error';
import { counted, oneLine, print, printJson } from '../../common/output';
import { drivesRealIo, stateDirectory } from '../../control/address';
import { connectIn, readSignpost, realProjectDir } from '../../control/client';
import { FileDiagnostics } from '../../project/file-diagnostics';
import { loadProject } from '../../project/load';
import { refuseProject } from '../../project/refuse';
import type { CommandDefinition } from '../command';

interface Options {
  readonly directory: string;
  readonly units?: string;
  readonly json?: boolean;
}

export const command: CommandDefinition<Options> = {
  summary: "list the units that answer on one of the project's buses, writing nothing",
  configure(probe) {
    probe
      .argument('<BUS>', 'a name under buses:')
      .option('-C, --directory <DIR>', 'the project folder', '.')
      .option('--units <RANGE>', 'the units to ask, such as 7 or 1-16 (default: all)')
      .option('--json', 'print one JSON object');
  },
  async run([name], { directory, units: range, json }) {
    const dir = realProjectDir(directory);
    const diagnostics = new FileDiagnostics();
    const project = loadProject(directory, diagnostics, { withoutPlant: true }) ?? refuseProject(diagnostics, 'probed');
    const bus = project.buses.find((each) => foldName(each.name) === foldName(name));
    if (!bus) {
      const names = project.buses.map((each) => each.name).join(', ') || 'none';
      throw new CommandError(`no bus is named ${name}; the project has ${names}`, Exit.usage);
    }
    const units = unitsIn(range, bus);
    if (await hasRealGateway(dir)) {
      throw new CommandError(`a gateway is running for ${dir}, and a probe would disturb its bus; see rungate status`);
    }

    const modules = project.modbusModules.filter((module) => module.bus === bus.name);
    const found: (ProbedUnit & { modules: string[] })[] = [];
    if (!json) print(oneLine(`asking ${counted(units.length, 'unit')} on ${bus.name}`));
    try {
      for await (const probed of probeUnits(bus, units, modules)) {
        const names = modules.filter(({ unit }) => unit === probed.unit).map((module) => module.name);
        found.push({ ...probed, modules: names });
        const answer = probed.exception ?? `round trip ${probed.roundTripUs} µs`;
        if (!json) print(oneLine(`unit ${probed.unit}: ${names.join(', ') || 'not in the project'}; ${answer}`));
      }
    } catch (error) {
      throw new CommandError(`bus ${bus.name}: ${reasonOf(error)}`);
    }
    const missing = modules
      .filter(({ unit }) => units.includes(unit) && !found.some((each) => each.unit === unit))
      .map((module) => ({ name: module.name, unit: module.unit }));
    if (json) printJson({ bus: bus.name, units: found, missing });
    else {
      for (const module of missing) print(oneLine(`unit ${module.unit}: ${module.name}; NO ANSWER`));
      print(`${counted(found.length, 'unit')} answered`);
    }
    return found.length > 0 && missing.length === 0 ? Exit.ok : Exit.failed;
  },
};

function unitsIn(range: string | undefined, { type }: BusSettings): number[] {
  const { min, max } = UNIT_RANGE[type];
  const [, from, to = from] = /^(\d+)(?:-(\d+))?$/.exec(range ?? `${min}-${max}`) ?? [];
  const [first, last] = [Number(from), Number(to)];
  if (!(min <= first && first <= last && last <= max)) {
    throw new CommandError(`--units takes a unit or a range within ${min}-${max}, not ${range}`, Exit.usage);
  }
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

async function hasRealGateway(dir: string): Promise<boolean> {
  const signpost = await readSignpost(dir);
  if (signpost) return drivesRealIo(signpost);
  // A gateway in another network namespace shows no signpost.
  const socket = await connectIn(stateDirectory(dir, false, process.env));
  socket?.destroy();
  return socket !== undefined;
}
