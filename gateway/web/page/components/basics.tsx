import type { ComponentChildren, VNode } from 'preact';
import { openDevice } from '../navigation';
import { Icon, type IconName } from './icon';

export type Tone = 'neutral' | 'accent' | 'on' | 'warn' | 'danger' | 'forced';

/** Joins the class names that apply. */
export const classes = (...names: (string | false | null | undefined)[]): string => names.filter(Boolean).join(' ');

interface ButtonProps {
  kind?: 'primary' | 'danger' | 'quiet';
  icon?: IconName;
  /** The name for screen readers and the tooltip. A button with only an icon needs one. */
  label?: string;
  submit?: boolean;
  pressed?: boolean;
  disabled?: boolean;
  onClick?: () => unknown;
  children?: ComponentChildren;
}

export function Button({ kind, icon, label, submit, pressed, disabled, onClick, children }: ButtonProps): VNode {
  return (
    <button
      type={submit ? 'submit' : 'button'}
      class={classes('button', kind, children === undefined && 'bare-icon')}
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={() => onClick?.()}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

interface TonedProps {
  tone?: Tone;
  icon?: IconName;
  children: ComponentChildren;
}

export function Badge({ tone = 'neutral', icon, children }: TonedProps): VNode {
  return (
    <span class={`badge tone-${tone}`}>
      {icon && <Icon name={icon} />}
      {children}
    </span>
  );
}

export function Notice({ tone = 'accent', icon, children }: TonedProps): VNode {
  return (
    <div class={`notice tone-${tone}`}>
      <Icon name={icon ?? (tone === 'danger' || tone === 'warn' ? 'warning' : 'info')} />
      <div class="grow">{children}</div>
    </div>
  );
}

interface CardProps {
  title: string;
  actions?: ComponentChildren;
  /** No padding, as for a table. */
  flush?: boolean;
  children: ComponentChildren;
}

export function Card({ title, actions, flush, children }: CardProps): VNode {
  return (
    <section class="card" aria-label={title}>
      <div class="card-head">
        <h2>{title}</h2>
        {actions}
      </div>
      <div class={classes('card-body', flush && 'flush')}>{children}</div>
    </section>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return <p class="empty">{children}</p>;
}

/** A lamp with its word. Anything but 0 and 1 is not known yet. */
export function Bit({ value }: { value: unknown }): VNode {
  if (value === 1) return <span class="bit on">ON</span>;
  return value === 0 ? <span class="bit">OFF</span> : <span class="bit unknown">?</span>;
}

/** The name of a device or label, which opens its panel. */
export function DeviceLink({ name }: { name: string }): VNode {
  return (
    <button type="button" class="device-link" onClick={() => openDevice(name)}>
      {name}
    </button>
  );
}
