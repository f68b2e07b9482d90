// An analog or counter module that presents a profile, and is backed by Modbus registers or Linux IIO.
import type { z } from 'zod';
import type { IioModuleSettings } from '../../../../drivers/iio/settings';
import { mapEntryProblem, type MapEntry } from '../../../../drivers/modbus/settings';
import type { Profile } from '../../../../runtime/modules/profile';
import { keys, list, text } from '../../yaml/fields';
import { itemsOf, part, type Placed } from '../../yaml/place';
import { BUS_KEYS, deviceOf, readBusSide } from '../bus-side';
import { channelSchema, deviceChannels, readChannel, type Channel, type WrittenChannel } from '../module-channels';
import { profileSchema } from '../module-profile';
import { COMMON_KEYS, moduleKind, onLossSchema, type Module, type ModuleContext } from './kind';
import { checkChannelCount, presentProfile } from './presented';

const moduleSchema = keys({
  ...COMMON_KEYS,
  ...BUS_KEYS,
  profile: profileSchema,
  iio: text('the name of an IIO device').optional(),
  on_loss: onLossSchema,
  channels: list(channelSchema).optional(),
});
type WrittenModule = Placed<z.output<typeof moduleSchema>>;

export const profiledModule = moduleKind((has) => has('profile') || has('channels'), moduleSchema, readProfiled);

function readProfiled(module: WrittenModule, context: ModuleContext): Module {
  const { value, place } = module;
  const { diagnostics } = context;
  const { profile, plan } = presentProfile(module, context);
  const device = deviceOf(module, context);
  if (!profile || (place.has('device') && !device)) return { plan };
  const isIio = place.has('iio');
  const onBus = isIio || place.has('bus');
  if (!onBus && !context.isSimulated && !place.hasMistake)
    place.report(diagnostics, 'missing-key', `a ${profile.typeName} needs a bus, or another source for its channels.`);

  const outputs = profile.behaviour === 'analog-output';
  const defaults = device ? deviceChannels(device, outputs).slice(0, profile.channels) : [];
  if (device && defaults.length === 0) {
    place
      .at('device')
      .report(diagnostics, 'invalid-value', `it has no analog ${outputs ? 'outputs' : 'or counter inputs'}.`);
    return { plan };
  }
  const listed: WrittenChannel[] = place.has('channels')
    ? itemsOf(part(module, 'channels'))
    : defaults.map(() => ({ value: {}, place: place.at('device') }));
  checkChannelCount(value.channels?.length ?? listed.length, profile, place, diagnostics);
  const written = listed.slice(0, profile.channels);
  const channels = written.map((each, index) =>
    readChannel(each, index, { profile, isIio, defaults: defaults[index] }, diagnostics),
  );
  const intelligent = { profile, channels: channels.flatMap(({ counter }) => counter ?? []) };
  return {
    plan: { ...plan, onBus, onLoss: value.on_loss, runs: channels.map(({ run }) => run), intelligent },
    ...(isIio
      ? { iio: readIio(module, profile, written, context) }
      : { modbus: readBusSide(module, onBus ? mapOf(channels, written, context) : [], context, device) }),
  };
}

function mapOf(channels: Channel[], written: WrittenChannel[], { diagnostics }: ModuleContext): Placed<MapEntry>[] {
  const map: Placed<MapEntry>[] = [];
  channels.forEach(({ entry }, index) => {
    const { place } = written[index];
    const problem = entry
      ? mapEntryProblem([...map.map(({ value }) => value), entry], map.length)
      : 'a channel needs exactly one of input or holding';
    if (entry && problem === undefined) map.push({ value: entry, place });
    else if (!place.hasMistake) place.report(diagnostics, 'invalid-value', `${problem}.`);
  });
  return map;
}

function readIio(
  { value, place }: WrittenModule,
  { behaviour, typeName }: Profile,
  channels: WrittenChannel[],
  { diagnostics }: ModuleContext,
): IioModuleSettings {
  if (behaviour !== 'analog-input')
    place.at('iio').report(diagnostics, 'invalid-value', `IIO gives only analog inputs, which a ${typeName} lacks.`);
  for (const key of Object.keys(BUS_KEYS).filter((each) => each !== 'poll' && place.has(each)))
    place.at(key).report(diagnostics, 'conflict', 'a module with iio is not on a bus.');
  for (const { place: channel } of channels) {
    if (!(channel.has('iio') && channel.has('raw')) && !channel.hasMistake)
      channel.report(diagnostics, 'missing-key', 'it needs iio and raw, as in {iio: voltage0, raw: [0, 3300]}.');
  }
  const { name, iio: device = '', poll: pollUs } = value;
  return { name, device, pollUs, channels: channels.map((channel) => channel.value.iio ?? '') };
}
