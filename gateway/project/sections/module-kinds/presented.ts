// What the kinds with a `profile` have in common.
import type { Diagnostics } from '../../../../runtime/diagnostics';
import type { Profile } from '../../../../runtime/modules/profile';
import { SLOT_POINTS } from '../../../../runtime/memory/slot-set';
import type { Place, Placed } from '../../yaml/place';
import { readProfile } from '../module-profile';
import { claimSlotsAndSignals, type Module, type ModuleContext } from './kind';

/** Reads the profile and claims its points. The plan has no source yet; after a mistake there is no profile. */
export function presentProfile(
  module: Placed<{ readonly name: string; readonly at: number; readonly profile: string }>,
  context: ModuleContext,
): { profile?: Profile; plan: Module['plan'] } {
  const { value, place } = module;
  const { name, at: head } = value;
  const profile = readProfile({ value: value.profile, place: place.at('profile') }, context.diagnostics);
  const { points = SLOT_POINTS, bufferWords = 0x10000, typeName } = profile ?? {};
  claimSlotsAndSignals(module, points, context);
  return { profile, plan: { name, head, points, bufferWords, typeName, onBus: false, runs: [], onLoss: 'clear' } };
}

export function checkChannelCount(count: number, profile: Profile, module: Place, diagnostics: Diagnostics): void {
  if (count >= 1 && count <= profile.channels) return;
  const message = `a ${profile.typeName} takes from 1 to ${profile.channels} channels, not ${count}.`;
  module.at('channels').report(diagnostics, 'invalid-value', message);
}
