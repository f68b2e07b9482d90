// All trends share one capture, so that pages leave the other slots to logs and live tests.
import { isScalar, typeName } from '../../../runtime/memory/data-types';
import { checkCaptured } from '../../../runtime/taps/rules';
import { Refused, type Gateway } from '../../interface/gateway';
import { refusing } from '../../interface/refusing';
import type { Project } from '../../project/project';
import type { Feed } from '../api/contract';
import { ApiError } from '../api/errors';
import { describe } from '../api/names';
import { ScanFeed } from './scan-feed';
import type { TrendSeries, TrendUpdate } from './types';
import { Viewer } from './viewer';

/** Different names, of all clients together. The scan copies each at every END. */
export const MOST_SAMPLED = 64;

type Host = Pick<Gateway, 'project' | 'point' | 'taps'>;

export class TrendHub {
  private readonly viewers = new Set<Viewer>();
  private feed: ScanFeed;
  private project: Project;
  /** The names that the feed was last given. */
  private followed = '';

  constructor(private readonly gateway: Host) {
    this.feed = new ScanFeed(gateway);
    this.project = gateway.project;
  }

  open(names: readonly string[]): Feed {
    const others = new Set([...this.viewers].flatMap((viewer) => viewer.names));
    if (new Set([...others, ...names]).size > MOST_SAMPLED) {
      throw new ApiError(
        'too-many',
        `all trends together can sample ${MOST_SAMPLED} values, and others have ${others.size}; plot fewer, or close one`,
      );
    }
    const viewer = new Viewer(names);
    this.describe(viewer);
    this.viewers.add(viewer);
    return { next: () => this.next(viewer), close: () => this.leave(viewer) };
  }

  private next(viewer: Viewer): TrendUpdate {
    // First, since these samples may be from before a reload.
    this.share();
    if (this.project !== this.gateway.project) {
      this.project = this.gateway.project;
      this.viewers.forEach((each) => this.describe(each));
    }
    this.follow();
    return viewer.take(this.feed.now);
  }

  private share(): void {
    for (const fed of this.feed.take()) for (const viewer of this.viewers) viewer.add(fed);
  }

  private follow(): void {
    const names = [...new Set([...this.viewers].flatMap((viewer) => viewer.sampled))].sort();
    const followed = JSON.stringify(names);
    if (followed === this.followed && this.feed.isOpen) return;
    try {
      this.feed.follow(names);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      throw new ApiError('too-many', `${error.message} by logs and live tests; the trend starts when one is free`);
    }
    this.followed = followed;
  }

  private leave(viewer: Viewer): void {
    this.viewers.delete(viewer);
    if (this.viewers.size > 0) return;
    this.feed.close();
    this.feed = new ScanFeed(this.gateway);
  }

  private describe(viewer: Viewer): void {
    viewer.describe(viewer.names.map((name) => this.seriesOf(name)));
  }

  private seriesOf(name: string): TrendSeries {
    try {
      const point = this.gateway.point(name);
      const type = typeName(point.type);
      if (!isScalar(point.type)) throw new Refused(`${name} is ${type}. Only a bit or a number can be plotted.`);
      refusing(() => checkCaptured([point]));
      return { name, type, comment: describe(this.gateway.project, point).comment };
    } catch (error) {
      if (error instanceof Refused) return { name, error: error.message };
      throw error;
    }
  }
}
