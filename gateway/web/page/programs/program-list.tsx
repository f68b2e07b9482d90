import type { VNode } from 'preact';
import type { Outline, ProgramActivity, ProgramEntry } from '../../programs/types';
import type { RoutineEntry } from '../../sources/types';
import { Badge } from '../components';
import { formatMicroseconds } from '../format';
import { useStatus, useTopic } from '../live';
import { programLink } from '../navigation';
import { sourceLink } from './links';

const TYPES = {
  scan: 'Scan',
  initial: 'Initial',
  'low-speed': 'Low speed',
  standby: 'Standby',
  fixed: 'Fixed scan',
  interrupt: 'Interrupt',
  'turning-off': 'Turning off',
};
export const KINDS = { function: 'Function', 'function-block': 'Function block' };

export function describeProgram({ language, run, everyUs, pointer }: ProgramEntry): string {
  const detail =
    everyUs === undefined ? (pointer === undefined ? '' : ` I${pointer}`) : `, every ${formatMicroseconds(everyUs)}`;
  return `${language === 'st' ? 'ST' : 'Ladder'} · ${TYPES[run]}${detail}`;
}

export function useActivity(): readonly ProgramActivity[] {
  return useTopic<{ programs: ProgramActivity[] }>('programs').data?.programs ?? [];
}

export function ScanBadge({
  program,
  activity,
}: {
  program: ProgramEntry;
  activity: readonly ProgramActivity[];
}): VNode | null {
  const error = useStatus()?.error;
  const own = activity.find(({ name }) => name === program.name);
  if (error?.program === program.name)
    return (
      <Badge tone="danger" icon="warning">
        Error
      </Badge>
    );
  if (!own) return null;
  if (!own.scanned) return <Badge icon="pause">Not scanned</Badge>;
  const word =
    own.state === 'interrupt'
      ? 'Armed'
      : own.state === program.run || own.state === 'scan'
        ? 'Scanning'
        : TYPES[own.state];
  return (
    <Badge tone="on" icon="run">
      {word}
    </Badge>
  );
}

interface ListProps {
  outline: Outline;
  activity: readonly ProgramActivity[];
  current: ProgramEntry | RoutineEntry | undefined;
}

export function ProgramList({ outline: { programs, routines }, activity, current }: ListProps): VNode {
  return (
    <nav class="card program-list" aria-label="Programs">
      <h2>Programs</h2>
      {programs.map((program) => (
        <a key={program.name} href={programLink(program.name)} aria-current={program === current ? 'page' : undefined}>
          <span class="grow">
            <b class="clip">{program.name}</b>
            <span class="small muted">{describeProgram(program)}</span>
          </span>
          <ScanBadge program={program} activity={activity} />
        </a>
      ))}
      {routines.length > 0 && <h2>Functions and blocks</h2>}
      {routines.map((routine) => (
        <a
          key={routine.name}
          href={sourceLink({ routine: routine.name })}
          aria-current={routine === current ? 'page' : undefined}
        >
          <span class="grow">
            <b class="clip">{routine.name}</b>
            <span class="small muted">{KINDS[routine.kind]}</span>
          </span>
        </a>
      ))}
    </nav>
  );
}
