import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Icon } from '../components';
import { formatTime } from '../format';
import { link } from '../live/connection';
import { useStore } from '../store';

function Age({ since }: { since: number }): VNode {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.max(0, Math.round((now - since) / 1000));
  // Hidden, or a screen reader would repeat the alert every second.
  return <span aria-hidden="true">, {seconds < 120 ? `${seconds} s` : `${Math.floor(seconds / 60)} min`} ago</span>;
}

export function LinkBanner(): VNode | null {
  const current = useStore(link);
  if (current.state !== 'lost' && current.state !== 'stalled') return null;
  return (
    <div class="link-banner" role="alert">
      <Icon name={current.state === 'lost' ? 'offline' : 'warning'} />
      {current.state === 'stalled' ? (
        <p>
          <strong>The gateway has stalled: values are not live.</strong> There is no progress in {current.stall}.
        </p>
      ) : (
        <p>
          <strong>Connection lost: values are not live.</strong>{' '}
          {current.since !== undefined && (
            <>
              Last heard at {formatTime(current.since)}
              <Age since={current.since} />.{' '}
            </>
          )}
          The machine may still be running. Reconnecting…
        </p>
      )}
    </div>
  );
}
