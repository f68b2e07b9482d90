import { isLoopback } from '../common/addresses';
import type { Gateway, Service } from '../interface/gateway';
import { topicLevel, type MqttSettings } from '../project/server-settings/mqtt';
import { Commands } from './commands';
import { Link } from './link';
import { Outbox } from './outbox';
import { Publisher } from './publisher';
import { Topics } from './topics';

const STATUS_MS = 100;
const DROPS_LOGGED_MS = 60_000;

/** Under `--sim` a shared broker gets another topic and client id, so that a trial cannot pose as the real gateway. */
export function identityOf(
  gateway: Gateway,
  { host, topic, clientId }: MqttSettings,
): { topic: string; clientId: string } {
  const isTrial = gateway.status().simulated && !gateway.project.plan.simulated && !isLoopback(host);
  const suffix = isTrial ? '-sim' : '';
  const prefix = topic ?? `rungate/${topicLevel(gateway.project.name)}`;
  return { topic: prefix + suffix, clientId: (clientId ?? prefix) + suffix };
}

export const mqttClient: Service = async (gateway) => {
  const settings = gateway.project.servers?.mqtt;
  if (!settings) return undefined;
  const { topic, clientId } = identityOf(gateway, settings);
  const topics = new Topics(topic);
  const outbox = new Outbox(settings.queue);
  const publisher = new Publisher(gateway, settings.publish, topics, outbox);
  const commands = new Commands(gateway, settings, topics);
  const link = new Link({ ...settings, clientId }, topics, outbox, gateway.log, (message) => {
    void commands.handle(message).then((reply) => {
      if (reply) outbox.put({ topic: topics.reply, payload: JSON.stringify(reply), retain: false });
    });
  });

  const resolve = (): void => publisher.resolve();
  const publishStatus = (): void => publisher.publishStatus();
  resolve();
  gateway.events.on('reload', resolve).on('mode', publishStatus).on('cpuError', publishStatus);
  const timers = [
    setInterval(() => void publisher.publishValues(), settings.everyUs / 1000),
    // No event tells that an error was cleared.
    setInterval(publishStatus, STATUS_MS),
    setInterval(() => link.reportDrops(), DROPS_LOGGED_MS),
  ];
  // Not awaited: the controller does not wait for a broker.
  publishStatus();
  void publisher.publishValues().then(() => link.connect());
  return () => {
    timers.forEach(clearInterval);
    gateway.events.off('reload', resolve).off('mode', publishStatus).off('cpuError', publishStatus);
    return link.stop();
  };
};
