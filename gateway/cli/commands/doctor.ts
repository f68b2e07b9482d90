import { statSync } from 'node:fs';
import { CommandError, Exit } from '../../common/command-error';
import { counted, oneLine, print, printJson } from '../../common/output';
import { drivesRealIo } from '../../control/address';
import { readSignpost, realProjectDir } from '../../control/client';
import type { Finding } from '../../doctor/finding';
import { checkGpio } from '../../doctor/gpio';
import { Machine } from '../../doctor/machine';
import { checkProject } from '../../doctor/project';
import { checkSerial } from '../../doctor/serial';
import { checkTiming, measureTiming } from '../../doctor/timing';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<{ json?: boolean }> = {
  summary: 'find what on this machine would keep a project from running well, driving no output',
  configure(doctor) {
    doctor.argument('[dir]', 'the project folder, if there is one (default: .)').option('--json', 'print JSON');
  },
  async run([dir = '.'], { json }) {
    const real = realProjectDir(dir);
    if (!statSync(real).isDirectory()) throw new CommandError(`${dir}: this is a file; name its folder`, Exit.usage);
    const findings = await examine(real);
    const ok = findings.every(({ level }) => level !== 'error');
    if (json) printJson({ ok, findings });
    else print(describe(findings));
    return ok ? Exit.ok : Exit.failed;
  },
};

async function examine(dir: string): Promise<Finding[]> {
  const machine = new Machine();
  // First, since compiling keeps other cores busy for a while.
  const timing = await measureTiming();
  const running = await readSignpost(dir);
  const { project, findings } = checkProject(machine, dir, running);
  const holdsPins = running !== undefined && drivesRealIo(running);
  const polled = project?.buses.filter(({ name }) => project.modbusModules.some(({ bus }) => bus === name)) ?? [];
  return [
    ...findings,
    ...checkGpio(machine, project, holdsPins),
    ...checkSerial(machine, project?.plan.simulated ? [] : polled),
    ...checkTiming(timing),
  ];
}

function describe(findings: readonly Finding[]): string {
  const row = (level: string, check: string, text: string): string =>
    level.padEnd(9) + check.padEnd(11) + oneLine(text);
  const total = (level: Finding['level']): string =>
    counted(findings.filter((finding) => finding.level === level).length, level);
  return [
    ...findings.flatMap(({ check, level, message, fix }) => [
      row(level === 'ok' ? level : level.toUpperCase(), check, message),
      ...(fix ? [row('', '', `Fix: ${fix}`)] : []),
    ]),
    `${total('error')}, ${total('warning')}`,
  ].join('\n');
}
