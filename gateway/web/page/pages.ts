import type { ComponentType } from 'preact';
import type { IconName } from './components';
import { IoPage } from './io/io-page';
import type { PageProps } from './navigation';
import { OverviewPage } from './overview/overview-page';
import { ProgramsPage } from './programs/programs-page';
import { TrendPage } from './trend/trend-page';
import { WatchPage } from './watch/watch-page';

export interface Page {
  /** The first part of its route. */
  readonly path: string;
  readonly title: string;
  readonly icon: IconName;
  /** Its root has the class "page". */
  readonly View: ComponentType<PageProps>;
}

/** In the order of the navigation. */
export const PAGES: readonly Page[] = [
  { path: '', title: 'Overview', icon: 'overview', View: OverviewPage },
  { path: 'io', title: 'I/O', icon: 'io', View: IoPage },
  { path: 'programs', title: 'Programs', icon: 'ladder', View: ProgramsPage },
  { path: 'watch', title: 'Watch', icon: 'watch', View: WatchPage },
  { path: 'trend', title: 'Trend', icon: 'trend', View: TrendPage },
];
