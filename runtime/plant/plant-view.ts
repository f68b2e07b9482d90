import { errorMeaning, OK } from '../instructions/error-codes';
import { Shape, type Location } from '../memory/location';
import { byteCount } from '../points/point';
import type { DeviceWrite } from '../scan/requests';
import type { SharedState } from '../scan/shared-state';
import { ENDLESS_LOOP, PlantWord, type CompiledPlant } from './compiled-plant';
import { MOST_LOOP_TURNS } from './plant';

export interface PlantFault {
  /** A sentence with the cause and the place. */
  readonly message: string;
  readonly file: string;
  readonly line: number;
}

/** A running plant, as a thread that may allocate sees it. */
export class PlantView {
  private readonly words: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(
    private readonly model: CompiledPlant,
    { wasm, layout }: SharedState,
  ) {
    this.words = new Int32Array(wasm.buffer, layout.plantData.address, PlantWord.count);
    this.bytes = new Uint8Array(wasm.buffer);
  }

  /** Why the plant has stopped, which it does for good. */
  fault(): PlantFault | undefined {
    const code = Atomics.load(this.words, PlantWord.fault);
    if (code === OK) return undefined;
    const site = this.words[PlantWord.faultSite];
    const isEndless = code === ENDLESS_LOOP;
    const spans = isEndless ? this.model.loops[site] : [this.model.compiled.sites[site]];
    const places = spans.map(({ file, line }) => `${file}:${line}`).join(' or ');
    const cause = isEndless
      ? `a loop did not end within ${MOST_LOOP_TURNS} turns`
      : `error ${code}, ${errorMeaning(code)}`;
    return { message: `The plant stopped at ${places}: ${cause}.`, file: spans[0].file, line: spans[0].line };
  }

  /** The inputs among `points` that outside writes have taken, and the writes that give them back to the plant. */
  release(points: readonly Location[] | 'all'): { names: string[]; writes: DeviceWrite[] } {
    const { driven, taken } = this.model;
    const isNamed = (address: number): boolean =>
      points === 'all' ||
      points.some((point) => address >= point.address && address < point.address + byteCount(point));
    const released = [...driven.keys()].filter((at) => this.bytes[taken + at] !== 0 && isNamed(driven[at].address));
    return {
      names: released.map((at) => driven[at].name),
      writes: released.map((at) => ({
        location: { type: { kind: 'BOOL' }, shape: Shape.bits, address: taken + at, detail: 0, end: taken + at + 1 },
        bytes: Uint8Array.of(0),
      })),
    };
  }
}
