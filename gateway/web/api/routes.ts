import { deviceRoute } from '../programs/device-api';
import { programsRoute, sourceRoute } from '../programs/program-api';
import { ladderOutlineRoute, ladderRungsRoute } from '../ladder/api';
import { consecutiveRoute } from '../trend/consecutive';
import { traceRoute, tracesRoute } from '../trend/traces';
import { namesRoute } from '../names/names-route';
import { plantReleaseRoute } from '../plant/inputs';
import { pressRoute } from '../plant/press';
import type { Route } from './contract';
import { clearErrorRoute } from './routes/clear-error';
import { errorsRoute } from './routes/errors';
import { forceRoute } from './routes/force';
import { metricsRoute } from './routes/metrics';
import { modeRoute } from './routes/mode';
import { rackRoute } from './routes/rack';
import { rejoinRoute } from './routes/rejoin';
import { statusRoute } from './routes/status';
import { unforceRoute } from './routes/unforce';
import { valuesRoute } from './routes/values';
import { writeRoute } from './routes/write';
import { healthRoute } from './routes/healthz';

/** Each has a row in docs/web-api.md. */
export const ROUTES: readonly Route[] = [
  statusRoute,
  errorsRoute,
  rackRoute,
  programsRoute,
  sourceRoute,
  deviceRoute,
  namesRoute,
  plantReleaseRoute,
  pressRoute,
  valuesRoute,
  writeRoute,
  forceRoute,
  unforceRoute,
  modeRoute,
  clearErrorRoute,
  rejoinRoute,
  metricsRoute,

  healthRoute,
  ladderOutlineRoute,
  ladderRungsRoute,
  consecutiveRoute,
  tracesRoute,
  traceRoute,
];
