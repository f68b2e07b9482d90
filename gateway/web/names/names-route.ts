import { z } from 'zod';
import type { DataType } from '../../../runtime/memory/data-types';
import { PointError, type Point } from '../../../runtime/points/point';
import type { Project } from '../../project/project';
import type { Route } from '../api/contract';
import { checked } from '../api/errors';
import { describe, fullName, resolverOf } from '../api/names';
import { perProject } from '../api/per-project';
import type { NamesView, NameView } from './types';

const NUMBERS: readonly DataType['kind'][] = ['INT', 'DINT', 'WORD', 'DWORD', 'REAL', 'LREAL'];

const schema = z.object({
  q: z.string().max(256).default(''),
  kind: z.literal('number').optional(),
  limit: z.coerce.number().int().min(1).max(100).default(20),
});

const fold = (text: string): string => text.normalize('NFKC').toLowerCase().trim();

function pointNamed(project: Project, name: string): Point | undefined {
  try {
    return resolverOf(project).resolve(name, false);
  } catch (error) {
    if (error instanceof PointError) return undefined;
    throw error;
  }
}

function viewOf(project: Project, point: Point): NameView {
  const { device, comment } = describe(project, point);
  return { name: point.text, device, comment };
}

/** Global labels, then devices that have only a comment, then local labels. */
const indexOf = perProject((project) => {
  const entries = (names: Iterable<string>): { view: NameView; isNumber: boolean; name: string; text: string }[] =>
    [...names].flatMap((name) => {
      const point = pointNamed(project, name);
      if (!point) return [];
      const view = viewOf(project, point);
      const isNumber = NUMBERS.includes(point.type.kind) && !point.constant;
      return { view, isNumber, name: fold(name), text: fold(Object.values(view).join(' ')) };
    });
  const { labels } = project.compiled;
  const globals = entries(labels.filter(({ program }) => program === undefined).map(fullName));
  const locals = entries(labels.filter(({ program }) => program !== undefined).map(fullName));
  const labelled = new Set(globals.map(({ view }) => view.device));
  return [...globals, ...entries([...project.comments.keys()].filter((device) => !labelled.has(device))), ...locals];
});

function findNames(project: Project, { q, kind, limit }: z.output<typeof schema>): NamesView {
  const wanted = fold(q);
  const words = wanted.split(/\s+/);
  const matches = indexOf(project).filter(
    ({ isNumber, text }) => (isNumber || !kind) && words.every((word) => text.includes(word)),
  );
  const rank = ({ name }: { name: string }): number => (name === wanted ? 0 : name.startsWith(wanted) ? 1 : 2);
  const names = matches.sort((a, b) => rank(a) - rank(b)).map(({ view }) => view);
  // Any device can be opened, whether or not it has a name.
  const typed = kind || matches[0]?.name === wanted ? undefined : pointNamed(project, q.trim());
  if (typed) names.unshift(viewOf(project, { ...typed, text: typed.declared ? typed.text : typed.text.toUpperCase() }));
  return { names: names.slice(0, limit) };
}

export const namesRoute: Route = {
  method: 'GET',
  path: '/api/v1/names',
  changes: false,
  handle: ({ gateway }, { query }) => findNames(gateway.project, checked(schema, Object.fromEntries(query))),
};
