import type { VNode } from 'preact';

export function OverviewPage(): VNode {
  return <div class="page" />;
}
