import { z } from 'zod';
import { Shape, type Location } from '../../../runtime/memory/location';
import { giveBack } from '../../interface/let-go';
import type { ApiContext, Route, Topic } from '../api/contract';
import { checked } from '../api/errors';
import { perProject } from '../api/per-project';
import { namesSchema } from '../api/value-set';
import type { PlantInputsView } from './types';

const takenFlags = perProject(({ plant }) => ({
  names: plant?.driven.map(({ name }) => name) ?? [],
  locations: (plant?.driven ?? []).map((_, at): Location => {
    const address = (plant?.taken ?? 0) + at;
    return { type: { kind: 'BOOL' }, shape: Shape.bits, address, detail: 0, end: address + 1 };
  }),
}));

export async function takenInputs({ gateway, reader }: ApiContext): Promise<PlantInputsView['taken']> {
  if (!gateway.project.plant) return null;
  const [{ names }, flags] = await reader.read(takenFlags);
  return names.filter((_, at) => flags[at][0] !== 0);
}

export const plantTopic: Topic = {
  name: 'plant',
  changes: false,
  open: (context) => ({ next: async (): Promise<PlantInputsView> => ({ taken: await takenInputs(context) }) }),
};

const schema = z.strictObject({ names: namesSchema });

/** Unlike `unforce`, it leaves forces as they are. */
export const plantReleaseRoute: Route = {
  method: 'POST',
  path: '/api/v1/plant/release',
  changes: true,
  async handle({ gateway }, { body, source }) {
    const points = checked(schema, body).names.map((name) => gateway.point(name));
    return { released: await giveBack(gateway, points, source) };
  },
};
