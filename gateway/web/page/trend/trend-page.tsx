import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Badge, Button, Empty, Notice } from '../components';
import { plural } from '../format';
import { useIsLive, useStatus } from '../live';
import type { PageProps } from '../navigation';
import { useStore } from '../store';
import { useAdditions } from '../watch/kept';
import { NameField } from '../watch/name-field';
import { csvOf } from './csv';
import { LostModules } from './lost-modules';
import { Plots } from './plots';
import {
  addName,
  disarm,
  liveRecording,
  progress,
  removeName,
  setOnShow,
  settings,
  show,
  SPANS_MS,
  still,
  type Still,
} from './recorder';
import { isBit, type Recording, type Span } from './recording';
import { clockText, durationText } from './times';
import { TraceList } from './trace-list';
import './trend.css';
import type { Trigger } from './trigger';
import { TriggerForm, triggerText } from './trigger-form';

function download(recording: Recording): void {
  const href = URL.createObjectURL(new Blob([csvOf(recording)], { type: 'text/csv' }));
  const stamp = new Date(recording.trigger ?? recording.to).toISOString().replace(/[-:]|\.\d+/g, '');
  Object.assign(document.createElement('a'), {
    href,
    download: recording.isTrace ? 'trace.csv' : `trend-${stamp}.csv`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function StateBadge({ held, isSampling }: { held: Still | undefined; isSampling: boolean }): VNode {
  if (!held)
    return isSampling ? (
      <Badge tone="on" icon="run">
        Live
      </Badge>
    ) : (
      <Badge tone="warn" icon="stop">
        Not sampling
      </Badge>
    );
  const { trigger, to, isTrace } = held.recording;
  return (
    <Badge tone="warn" icon="pause">
      {held.title}
      {!isTrace && ` at ${clockText(trigger ?? to, trigger !== undefined)}`}
    </Badge>
  );
}

function TriggerNotice({ trigger, live }: { trigger: Trigger; live: Recording }): VNode {
  const { state, captures, settings: chosen } = trigger;
  const what = triggerText(chosen, live.series);
  return (
    <Notice>
      <div class="row">
        <span class="grow">
          {state === 'armed'
            ? `Armed: waiting until ${what}.`
            : `Fired: recording ${durationText(chosen.afterMs)} more.`}
          {captures > 0 && ` ${plural(captures, 'capture')} so far.`}
        </span>
        <Button onClick={disarm}>Disarm</Button>
      </div>
    </Notice>
  );
}

export function TrendPage({ route }: PageProps): VNode {
  useAdditions(route, addName);
  useLayoutEffect(() => (setOnShow(true), () => setOnShow(false)), []);
  const { names, spanMs, oneScale } = useStore(settings);
  const { error, trigger } = useStore(progress);
  const held = useStore(still);
  const [dialog, setDialog] = useState<'trigger' | 'traces'>();
  const isLive = useIsLive();
  const isSampling = useStatus()?.mode === 'run' && isLive && error === undefined;

  const live = liveRecording();
  const recording = held?.recording ?? live;
  const view = held?.view ?? { from: live.to - spanMs, to: live.to };
  const look = (span: Span): void =>
    show(held?.title ?? 'Paused', held?.recording ?? { ...live, rows: [...live.rows] }, span);
  const sources = live.series.filter((each) => each.error === undefined);
  const plotted = recording.series.filter((each) => each.error === undefined);
  const isRefused = error !== undefined && names.length > 0;
  const close = (): void => setDialog(undefined);

  return (
    <div class="page trend">
      <div class="row">
        <NameField examples="Y10, D0:real or a label" add={addName} />
        <div class="row trend-actions">
          <Button icon="trend" disabled={sources.length === 0} onClick={() => setDialog('trigger')}>
            Trigger
          </Button>
          <Button onClick={() => setDialog('traces')}>Open TRACE</Button>
          <Button
            icon="download"
            label="Export CSV"
            disabled={recording.rows.length === 0}
            onClick={() => download(recording)}
          >
            CSV
          </Button>
        </div>
      </div>
      {isRefused && (
        <Notice tone="danger">
          {error}
          <div class="row">
            {names.map((name) => (
              <Button key={name} kind="quiet" icon="close" label={`Leave out ${name}`} onClick={() => removeName(name)}>
                {name}
              </Button>
            ))}
          </div>
        </Notice>
      )}
      {live.series
        .filter((each) => each.error !== undefined)
        .map(({ name, error: problem }) => (
          <Notice key={name} tone="danger">
            <div class="row">
              <span class="grow">{problem}</span>
              <Button label={`Remove ${name}`} onClick={() => removeName(name)}>
                Remove
              </Button>
            </div>
          </Notice>
        ))}
      {!held && <LostModules names={names} />}
      {trigger && trigger.state !== 'done' && <TriggerNotice trigger={trigger} live={live} />}
      <section class="card" aria-label="Trend">
        {plotted.length === 0 && !held ? (
          <Empty>
            Add bits and numbers to plot them. The gateway samples every scan, so even a one-scan pulse shows.
          </Empty>
        ) : (
          <>
            <div class="card-head">
              <div class="trend-state">
                <StateBadge held={held} isSampling={isSampling} />
              </div>
              {plotted.filter((each) => !isBit(each)).length > 1 && (
                <Button pressed={oneScale} onClick={() => settings.change({ oneScale: !oneScale })}>
                  One scale
                </Button>
              )}
              {!held && (
                <select
                  aria-label="Time in view"
                  value={spanMs}
                  onChange={({ currentTarget }) => settings.change({ spanMs: Number(currentTarget.value) })}
                >
                  {SPANS_MS.map((ms) => (
                    <option key={ms} value={ms}>
                      {durationText(ms)}
                    </option>
                  ))}
                </select>
              )}
              {held ? (
                <Button kind="primary" icon="run" onClick={() => still.set(undefined)}>
                  Go live
                </Button>
              ) : (
                <Button icon="pause" label="Pause the trend" onClick={() => look(view)}>
                  <span class="wide-only">Pause</span>
                </Button>
              )}
            </div>
            <Plots
              recording={recording}
              view={view}
              oneScale={oneScale}
              state={held ? 'still' : isSampling ? 'sampling' : 'idle'}
              look={look}
              remove={held ? undefined : removeName}
            />
          </>
        )}
      </section>
      {isLive && dialog === 'trigger' && sources.length > 0 && <TriggerForm series={sources} close={close} />}
      {isLive && dialog === 'traces' && <TraceList close={close} />}
    </div>
  );
}
