import type { Route } from './api/contract';
import { clearErrorRoute } from './api/routes/clear-error';
import { errorsRoute } from './api/routes/errors';
import { forceRoute } from './api/routes/force';
import { healthRoute } from './api/routes/healthz';
import { metricsRoute } from './api/routes/metrics';
import { modeRoute } from './api/routes/mode';
import { rackRoute } from './api/routes/rack';
import { rejoinRoute } from './api/routes/rejoin';
import { statusRoute } from './api/routes/status';
import { unforceRoute } from './api/routes/unforce';
import { valuesRoute } from './api/routes/values';
import { writeRoute } from './api/routes/write';
import { namesRoute } from './names/names-route';
import { plantReleaseRoute } from './plant/inputs';
import { pressRoute } from './plant/press';
import { deviceRoute } from './programs/device-api';
import { ladderOutlineRoute, ladderRungsRoute } from './programs/ladder-api';
import { programsRoute, sourceRoute } from './programs/program-api';
import { consecutiveRoute } from './trend/consecutive';
import { traceRoute, tracesRoute } from './trend/traces';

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
