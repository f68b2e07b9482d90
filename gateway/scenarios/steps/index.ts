import { z } from 'zod';
import { chosen, keys, listed, refused, valueAt } from '../../project/yaml/fields';
import * as actions from './actions';
import * as checks from './checks';
import * as faults from './faults';
import { response } from './response';
import * as serial from './serial';
import type { StepKind } from './step';

/** By the key that starts the step. */
const STEP_KINDS: Readonly<Record<string, StepKind>> = { ...actions, ...checks, response, ...faults, ...serial };
const NAMES = Object.keys(STEP_KINDS);

export interface WrittenStep {
  readonly kind: StepKind;
  readonly value: unknown;
}

const needsAction = `a step is one of ${listed(NAMES)}, with its value.`;
/** Every key is unknown to it but those of steps, so it names the step that was most likely meant. */
const noStep = keys(Object.fromEntries([...NAMES, 'within'].map((name) => [name, z.unknown().optional()]))).transform(
  () => z.NEVER,
);

export const stepSchema = chosen<WrittenStep>(
  (data) => {
    const written = NAMES.filter((name) => valueAt(data, name) !== undefined);
    if (written.length > 1)
      return refused(`${listed(written, 'and')} are separate steps. Start each with its own dash.`);
    if (written.length === 1) {
      const kind = STEP_KINDS[written[0]];
      return kind.schema.transform((value) => ({ kind, value }));
    }
    return data instanceof Map && !noStep.safeParse(data).success ? noStep : refused(needsAction);
  },
  () => Object.values(STEP_KINDS).map(({ schema }) => schema),
);
