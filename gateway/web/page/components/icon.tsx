import type { VNode } from 'preact';

/** Strokes on a 24 by 24 grid. */
const PATHS = {
  overview: 'M4.5 19a9.5 9.5 0 1 1 15 0M12 14l4-6',
  io: 'M3 4h18v16H3zM9 4v16M15 4v16M6 8v.1M12 8v.1M18 8v.1M6 12v.1M12 12v.1',
  ladder: 'M3 3v18M21 3v18M3 12h6M15 12h6M9 8v8M15 8v8',
  watch: 'M2 12c5-9 15-9 20 0-5 9-15 9-20 0zM12 9.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5',
  trend: 'M3 4v16h18M7 15l4-6 4 4 5-7',
  search: 'M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13M15.5 15.5L21 21',
  run: 'M7 4l13 8-13 8z',
  stop: 'M5 5h14v14H5z',
  pause: 'M8 5v14M16 5v14',
  reset: 'M4 4v5h5M4.5 9A8.3 8.3 0 1 1 4 14',
  warning: 'M12 3l10 18H2zM12 10v5M12 18v.1',
  info: 'M12 2a10 10 0 1 0 0 20 10 10 0 0 0 0-20M12 11v6M12 7.5v.1',
  check: 'M4 13l5 5L20 6',
  close: 'M5 5l14 14M19 5L5 19',
  plus: 'M12 5v14M5 12h14',
  lock: 'M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4',
  user: 'M12 3a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4 21c0-8 16-8 16 0',
  offline: 'M2 9c6-5.5 14-5.5 20 0M6 13.5c3.5-3 8.5-3 12 0M12 19v.1M4 3l16 18',
  download: 'M12 3v12M7 10l5 5 5-5M4 20h16',
  up: 'M5 15l7-7 7 7',
  down: 'M5 9l7 7 7-7',
  left: 'M15 5l-7 7 7 7',
  right: 'M9 5l7 7-7 7',
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
