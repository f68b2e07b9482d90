import type { VNode } from 'preact';

export function IoPage(): VNode {
  return <div class="page" />;
}
