import type { ModuleBusSide, OutputWrite } from '../../runtime/memory/module-image';
import { withFields } from '../../runtime/with-fields';
import { planBlocks, type Block, type Part, type Span } from './blocks';
import { MOST_WRITTEN, type Request } from './protocol';
import type { ModbusModuleSettings, SetupWrite } from './settings';
import { reorder } from './word-order';

type Entry = Span & OutputWrite;

const ONE_POINT = { ...MOST_WRITTEN, coil: 1, holding: 1 };
/** No write has this value or version, so a word that is acknowledged with it is due. */
const UNCONFIRMED = [-1];

const keyOf = ({ table, address }: Span): string => `${table} ${address}`;

/** One module's batch of write requests, all from one scan. What is not confirmed comes again in the next batch. */
export class OutputWriter {
  /** Whether the module refused a part of the latest batch. */
  wasRefused = false;
  /** The setup writes that the module has yet to confirm. */
  owedSetup: readonly SetupWrite[] = [];
  private batch: (Block<Entry> & { readonly setup?: SetupWrite; readonly isPicked?: boolean })[] = [];
  private driving = false;
  /** The safe values' requests that went unanswered, the latest last. */
  private ignored: string[] = [];

  constructor(
    private readonly settings: ModbusModuleSettings,
    private readonly image: ModuleBusSide,
  ) {}

  get isIdle(): boolean {
    return this.batch.length === 0;
  }

  /** Whether it is sending a refused entry one value at a time. */
  get isPicking(): boolean {
    return this.batch[0]?.isPicked ?? false;
  }

  begin(driving: boolean): void {
    this.driving = driving;
    const entries = this.takeWholeValues().map((write) => {
      const { table, address } = this.settings.map[write.run];
      return withFields(write, { table, address: address + write.at, count: write.values.length });
    });
    // A program sets values with TO and then raises a Y to apply them. Going safe, the Y comes first.
    const rank = ({ table }: Span): number => Number((table === 'coil') === driving);
    const most = this.settings.writeCodes === 'single' ? ONE_POINT : MOST_WRITTEN;
    if (driving) this.ignored = [];
    const turn = (block: Span): number => this.ignored.indexOf(keyOf(block));
    const outputs = planBlocks(entries, most).sort((a, b) => turn(a) - turn(b) || rank(a) - rank(b));
    const setups = this.owedSetup.map((setup) => ({ ...setup, count: 1, parts: [], setup }));
    // The module's watchdog is set before it is driven, but nothing goes ahead of safe values.
    this.batch = driving ? [...setups, ...outputs] : [...outputs, ...setups];
    this.wasRefused = false;
  }

  /** Some modules ignore what they cannot do. Going safe, such a request waits behind the others from now on. */
  unanswered(): void {
    const key = keyOf(this.batch[0]);
    this.ignored = [...this.ignored.filter((other) => other !== key), key];
  }

  abandon(): void {
    this.batch = [];
  }

  request(): Request {
    const { unit, map, writeCodes } = this.settings;
    const { table, address, count, parts, setup } = this.batch[0];
    const values = setup
      ? [setup.value]
      : parts.flatMap(({ entry, at, count }) => reorder(map[entry.run], entry.values.slice(at, at + count)));
    return { unit, table, address, count, values, multiple: writeCodes === 'multiple' };
  }

  confirmed(): void {
    const [{ parts, setup }] = this.batch.splice(0, 1);
    if (setup) this.owedSetup = this.owedSetup.filter((owed) => owed !== setup);
    for (const { entry, at, count } of parts) {
      const piece = (all: readonly number[]): number[] => all.slice(at, at + count);
      const { run, values, versions } = entry;
      this.image.acknowledge({ run, at: entry.at + at, values: piece(values), versions: piece(versions) });
    }
  }

  /**
   * False when the request is tried again in parts, so that a bad point cannot keep its neighbour from going safe.
   * With `blamesValue`, the program's values in the entry are given up.
   */
  refused(blamesValue: boolean): boolean {
    const [{ table, address, parts }] = this.batch.splice(0, 1);
    const pieces = parts.length === 1 ? this.safePieces(parts[0]) : parts;
    if (pieces.length <= 1) {
      if (blamesValue && this.driving && table === 'holding' && parts.length > 0) this.image.giveUp(parts[0].entry);
      return (this.wasRefused = true);
    }
    const alone = pieces.map((part) => ({
      table,
      address: address + part.index,
      count: part.count,
      parts: [{ ...part, index: 0 }],
      isPicked: parts.length === 1,
    }));
    // In RUN the order holds. Going safe, the requests that may succeed whole come first.
    this.batch = this.driving ? [...alone, ...this.batch] : [...this.batch, ...alone];
    return false;
  }

  /** The program's values belong together, but safe values may go one by one. */
  private safePieces(part: Part<Entry>): Part<Entry>[] {
    if (this.driving) return [part];
    const count = this.settings.map[part.entry.run].wordOrder ? 2 : 1;
    return Array.from({ length: part.count / count }, (_, piece) => {
      return { ...part, at: part.at + piece * count, index: part.index + piece * count, count };
    });
  }

  /** Of a read-write entry the image gives only the words that changed, which may be half of a 32-bit value. */
  private takeWholeValues(): OutputWrite[] {
    for (;;) {
      const writes = this.image.takeOutputs();
      let isWhole = true;
      for (const { run, at, values } of writes) {
        if (!this.settings.map[run].wordOrder) continue;
        const end = at + values.length;
        if (at % 2 === 1) this.image.acknowledge({ run, at: at - 1, values: UNCONFIRMED, versions: UNCONFIRMED });
        if (end % 2 === 1) this.image.acknowledge({ run, at: end, values: UNCONFIRMED, versions: UNCONFIRMED });
        isWhole &&= at % 2 === 0 && end % 2 === 0;
      }
      if (isWhole) return writes;
    }
  }
}
