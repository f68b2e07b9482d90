import type { z } from 'zod';
import { boardSchema } from './sections/board';
import { busesSchema } from './sections/buses';
import { cpuSchema } from './sections/cpu';
import { cpusSchema } from './sections/cpus';
import { fileEncoding } from './sections/encoding';
import { gpioSchema } from './sections/gpio';
import { linksSchema } from './sections/links';
import { logsSchema } from './sections/logs';
import { modulesSchema } from './sections/modules';
import { plantSchema } from './sections/plant';
import { filesSchema, programsSchema } from './sections/programs';
import { routingSchema } from './sections/routing';
import { serversSchema } from './sections/servers';
import { schedulesSchema, timezoneSchema } from './sections/schedules';
import { traceSchema } from './sections/trace';
import { keys, text } from './yaml/fields';
import { formatVersion } from './yaml/file';

/** The sections that a scenario's case may also carry. */
export const sharedSections = {
  cpu: cpuSchema.optional(),
  labels: filesSchema.optional(),
  comments: filesSchema.optional(),
  programs: programsSchema.optional(),
  modules: modulesSchema.optional(),
  links: linksSchema.optional(),
  plant: plantSchema.optional(),
  trace: traceSchema.optional(),
  routing: routingSchema.optional(),
  cpus: cpusSchema.optional(),
};

/** `format` and `programs` are required, but the rest of a file without them is still worth checking. */
export const REQUIRED_KEYS = { format: 'format: 1', programs: 'programs: [main.st]' };

export const projectSchema = keys({
  format: formatVersion.optional(),
  name: text('a name').optional(),
  board: boardSchema.optional(),
  encoding: fileEncoding.optional(),
  ...sharedSections,
  gpio: gpioSchema.optional(),
  buses: busesSchema.optional(),
  servers: serversSchema.optional(),
  timezone: timezoneSchema.optional(),
  schedules: schedulesSchema.optional(),
  logs: logsSchema.optional(),
});

export type ProjectFile = z.output<typeof projectSchema>;
export type SharedSections = Pick<ProjectFile, keyof typeof sharedSections>;
