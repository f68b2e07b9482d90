import type { Point } from '../../runtime/points/point';
import type { Gateway } from './gateway';

/** Gives back to the plant the inputs that writes took, and names them. */
export async function giveBack(gateway: Gateway, points: readonly Point[] | 'all', source: string): Promise<string[]> {
  const released = await gateway.releaseInputs(points);
  if (released.length > 0) gateway.log.info({ source }, `${released.join(', ')} given back to the plant by ${source}`);
  return released;
}

/** Ends forces and, but for an `owner`, gives back to the plant the inputs that writes took. Names the devices. */
export async function letGo(
  gateway: Gateway,
  points: readonly Point[] | 'all',
  source: string,
  owner?: object,
): Promise<string[]> {
  const { plant } = gateway.project;
  const released = owner || !plant ? [] : await giveBack(gateway, points, source);
  // An analog input can be taken from a plant, though never forced.
  const forcible = points === 'all' || !plant ? points : points.filter(({ device }) => device !== 'G');
  return [...new Set([...(await gateway.unforce(forcible, source, owner)), ...released])];
}
