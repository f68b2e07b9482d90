import type { VNode } from 'preact';
import type { Outline, ProgramEntry } from '../../programs/types';
import type { RoutineEntry } from '../../sources/types';
import { classes, Empty, Icon, Notice } from '../components';
import { LadderView } from '../ladder';
import { useFetched, useStatus } from '../live';
import type { PageProps, Route } from '../navigation';
import { sourceLink } from './links';
import { describeProgram, KINDS, ProgramList, ScanBadge, useActivity } from './program-list';
import './programs.css';
import { StView } from './st-view';

type Entry = ProgramEntry | RoutineEntry;

const subjectOf = (entry: Entry): { program?: string; routine?: string } =>
  'kind' in entry ? { routine: entry.name } : { program: entry.name };

function entryAt({ programs, routines }: Outline, path: Route['path']): Entry | undefined {
  if (path.length === 0) return programs.at(0);
  const entries: readonly Entry[] = path.length > 1 ? routines : [...programs, ...routines];
  return entries.find(({ name }) => name.toUpperCase() === path.at(-1)?.toUpperCase());
}

function ErrorNotice({ entry }: { entry: Entry }): VNode | null {
  const error = useStatus()?.error;
  if (error?.file !== entry.file) return null;
  return (
    <Notice tone="danger">
      <a href={sourceLink(subjectOf(entry), error.line)}>Line {error.line}</a>: {error.message}
    </Notice>
  );
}

function Source({ entry, query }: { entry: Entry; query: Route['query'] }): VNode {
  const error = useStatus()?.error;
  const line =
    Number(query.get('line')) || (error?.file === entry.file && error.program === entry.name ? error.line : undefined);
  if ('language' in entry && entry.language === 'list') return <LadderView program={entry.name} line={line} />;
  const subject = { ...subjectOf(entry), instance: query.get('instance') ?? undefined };
  return <StView key={entry.name} subject={subject} line={line} start={'line' in entry ? entry.line : undefined} />;
}

export function ProgramsPage({ route: { path, query } }: PageProps): VNode {
  const { data: outline, error } = useFetched<Outline>('programs');
  const activity = useActivity();
  if (!outline)
    return (
      <div class="page">{error ? <Notice tone="danger">{error}</Notice> : <Empty>Reading the programs…</Empty>}</div>
    );
  const entry = entryAt(outline, path);
  return (
    <div class={classes('page fill programs', path.length > 0 && 'chosen')}>
      <h1 class="visually-hidden">Programs</h1>
      <ProgramList outline={outline} activity={activity} current={entry} />
      <section class="card program" aria-label={entry?.name}>
        <div class="card-head">
          <a class="button quiet bare-icon program-back" href="#/programs" aria-label="All programs">
            <Icon name="left" />
          </a>
          <h2 class="clip">
            {entry?.name ?? path.at(-1)}
            {entry && (
              <span class="small muted">
                {'kind' in entry ? KINDS[entry.kind] : describeProgram(entry)}
                <span class="wide-only"> · {entry.file.split('/').at(-1)}</span>
              </span>
            )}
          </h2>
          {entry && 'run' in entry && <ScanBadge program={entry} activity={activity} />}
        </div>
        {entry && <ErrorNotice entry={entry} />}
        {entry ? <Source entry={entry} query={query} /> : <Empty>No program of this name is loaded.</Empty>}
      </section>
    </div>
  );
}
