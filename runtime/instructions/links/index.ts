import type { Declaration } from '../declaration';
import { NETWORK_REFRESH } from './network-refresh';
import { REFRESH_DEVICES } from './refresh-devices';

export const LINKS: readonly Declaration[] = [...NETWORK_REFRESH, ...REFRESH_DEVICES];
