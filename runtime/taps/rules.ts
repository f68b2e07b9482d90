// What can be pulsed and captured. Each check throws a `PointError`.
import type { CompiledProject } from '../compiler/compiled';
import { sizeOf } from '../memory/data-types';
import { keptRanges, rangeBytes, type ByteRange } from '../memory/latch';
import { liesIn } from '../memory/layout';
import { PointError, type Point } from '../points/point';
import type { CpuSettings } from '../settings';
import { MOST_CAPTURED, MOST_SAMPLE_BYTES } from './capture-slot';

export function checkCaptured(points: readonly Point[]): void {
  const windowed = points.find((point) => point.windowed);
  if (windowed) throw new PointError(`${windowed.text} moves with RSET. Name it as ZR.`);
  const endless = points.find(
    ({ type, declared }) => type.kind === 'STRING' && !declared && sizeOf(type) > MOST_SAMPLE_BYTES,
  );
  if (endless)
    throw new PointError(
      `${endless.text} has no length of its own. Declare a STRING[n] label at that device, and name the label.`,
    );
  const bytes = points.reduce((sum, { type }) => sum + sizeOf(type), 0);
  if (points.length > MOST_CAPTURED || bytes > MOST_SAMPLE_BYTES)
    throw new PointError(`one sample holds at most ${MOST_CAPTURED} values and ${MOST_SAMPLE_BYTES} bytes.`);
}

export function checkBit(point: Point): void {
  if (point.type.kind !== 'BOOL') throw new PointError(`${point.text} is not a single bit.`);
  checkCaptured([point]);
}

export function checkPulsed(point: Point, cpu: CpuSettings, compiled: CompiledProject): void {
  checkBit(point);
  const { text } = point;
  const holds = (range: ByteRange): boolean => liesIn(point.address, range);
  if (point.constant) throw new PointError(`${text} is a constant.`);
  if (point.device === 'X') throw new PointError(`${text} is an input. Pulse a relay, such as M100.`);
  if (cpu.local.some((range) => holds(rangeBytes(compiled.layout, range))))
    throw new PointError(`${text} is a local device, so no program would see the pulse.`);
  if (keptRanges(compiled, cpu.latch).some(holds))
    throw new PointError(`${text} is latched, so a power cut during the pulse could leave it on.`);
}
