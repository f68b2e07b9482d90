import { pointValue } from '../../runtime/recording/watched';
import type { Project } from '../project/project';
import { BadRecording } from '../recording/batches';
import { AddressNames } from '../recording/names';
import { readRecording, type GapCause } from '../recording/reader';
import type { VcdWriter } from '../scenarios/reports/vcd';
import { UNKNOWN, type Signal } from '../scenarios/trace/signal';
import { mappedPoints } from '../scenarios/trace/traced-points';
import { EdgeFeed } from './replayed-pulses';
import { Stretch, type Mismatch } from './stretch';

/** Instructions whose answers come from outside the programs, and are not in a recording. */
const UNRECORDED: readonly (readonly [RegExp, string])[] = [
  [
    /^(SP?\.)?(FREAD|FWRITE|DEVST|DEVLD|PLOAD|PUNLOAD|PSWAP|QDRSET|QCDSET|COMRD|PRC)P?$/,
    'needs files, and a replay has none',
  ],
  [
    /^(SP?\.)?DATERDP?$|^(LD|AND|OR)?(DT|TM)[<=>]/,
    'reads the calendar, which a replay has only to about a millisecond',
  ],
  [/^SP?\.RTWRITE$/, 'changes the routing table, which a replay starts with as the project file has it'],
];

export interface DifferingOutput extends Omit<Mismatch, 'address'> {
  /** A device, or `CPU` for the mode. */
  readonly name: string;
  readonly label?: string;
}

/** Times count from the start of the recording. */
export interface ReplayResult {
  readonly recording: { readonly project: string; readonly started: string };
  readonly scans: number;
  readonly comparedUs: number;
  /** Where the replay stopped. */
  readonly endUs: number;
  /** `toUs` is null when the recording ends in the gap. */
  readonly gaps: readonly { readonly fromUs: number; readonly toUs: number | null; readonly cause: GapCause }[];
  /** The recorder was killed, or could not write. Not known when the replay stopped at a difference. */
  readonly cutShort: boolean;
  readonly notes: readonly string[];
  readonly difference: { readonly atUs: number; readonly outputs: readonly DifferingOutput[] } | null;
}

/** Runs a recording against the project's programs, up to the first step after which an output differs. */
export function replay(path: string, project: Project, vcd?: VcdWriter): ReplayResult {
  const names = new AddressNames(project.layout);
  const signalOf = (address: number): Signal => ({
    name: names.nameOf(address),
    label: project.compiled.labels.find((label) => label.device && label.address === address)?.name,
    kind: names.unitOf(address) === 1 ? 'bit' : 'integer',
  });
  const chart = vcd && new Chart(vcd, signalOf, project);
  const notes = new Set(unrecordedInstructions(project));
  const gaps: { fromUs: number; toUs: number | null; cause: GapCause }[] = [];
  const edges = new EdgeFeed();
  let recording = { project: '', started: '' };
  let difference: ReplayResult['difference'] = null;
  let stretch: Stretch | undefined;
  let [originUs, scans, comparedUs, hasEnd] = [0, 0, 0, false];
  const nowUs = (): number => (stretch ? stretch.nowUs - originUs : 0);
  const note = (text: string): void => void notes.add(text);
  const changed = chart && ((address: number, value: number): void => chart.change(nowUs(), address, value));

  for (const entry of readRecording(path, project)) {
    if (entry.is === 'project') recording = { project: entry.name, started: entry.started };
    else if (entry.is === 'edge') edges.add(entry);
    else if (entry.is === 'edges-lost') edges.hasLoss = true;
    else if (entry.is === 'end') hasEnd = true;
    else if (entry.is === 'gap' && stretch && gaps.at(-1)?.toUs !== null) {
      gaps.push({ fromUs: nowUs(), toUs: null, cause: entry.cause });
      chart?.show(nowUs());
    } else if (entry.is === 'start') {
      if (!stretch) originUs = entry.start.state.clockUs;
      scans += stretch?.scans ?? 0;
      stretch = new Stretch(entry.start, { project, names, edges, note, changed });
      if (gaps.length > 0) gaps[gaps.length - 1].toUs ??= nowUs();
      chart?.show(nowUs(), stretch.image);
    } else if (entry.is === 'step' && stretch) {
      const beforeUs = nowUs();
      const mismatches = stretch.step(entry.events);
      comparedUs += nowUs() - beforeUs;
      if (mismatches.length === 0) continue;
      const outputs = mismatches.map(({ address, ...values }) => {
        const { name, label } = address === undefined ? { name: 'CPU', label: undefined } : signalOf(address);
        return { name, label, ...values };
      });
      difference = { atUs: nowUs(), outputs };
      chart?.mark(nowUs(), mismatches);
      break;
    }
  }
  if (!stretch) throw new BadRecording(`${path}: the recording ends before its first scan`);
  scans += stretch.scans;
  if (scans === 0 && !difference) throw new BadRecording(`${path}: it has no scan in RUN, so nothing was compared`);
  return {
    recording,
    scans,
    comparedUs,
    endUs: nowUs(),
    gaps,
    cutShort: !hasEnd && !difference,
    notes: [...notes],
    difference,
  };
}

function unrecordedInstructions({ compiled }: Project): string[] {
  const used = new Set(compiled.sites.map(({ what }) => what));
  return [...used].flatMap((what) =>
    UNRECORDED.filter(([names]) => names.test(what)).map(([, why]) => `${what} ${why}.`),
  );
}

/** The recorded inputs and outputs as a VCD. Wired points show from the start, and others from their first change. */
class Chart {
  private readonly rows = new Map<number, { readonly number: number; readonly unit: number }>();
  private readonly differs: number;

  constructor(
    private readonly vcd: VcdWriter,
    private readonly signalOf: (address: number) => Signal,
    project: Project,
  ) {
    this.differs = vcd.declare({ name: 'differs', kind: 'bit' });
    for (const { address } of mappedPoints(project)) this.row(address);
  }

  change(atUs: number, address: number, value: number): void {
    this.vcd.change(atUs, this.row(address), value);
  }

  /** With no image, nothing is known from here on. */
  show(atUs: number, image?: Uint8Array): void {
    this.vcd.change(atUs, this.differs, image ? 0 : UNKNOWN);
    for (const [address, { number, unit }] of this.rows)
      this.vcd.change(atUs, number, image ? pointValue(image, address, unit) : UNKNOWN);
  }

  /** Gives each output that differs a second row, with the replayed value. */
  mark(atUs: number, mismatches: readonly Mismatch[]): void {
    const { vcd } = this;
    for (const { address, recorded, replayed } of mismatches) {
      vcd.change(atUs, this.differs, 1);
      if (address === undefined || typeof recorded === 'string' || typeof replayed === 'string') continue;
      const signal = this.signalOf(address);
      this.change(atUs, address, recorded);
      vcd.change(atUs, vcd.declare({ ...signal, label: `${signal.label ?? ''} replayed` }), replayed);
    }
  }

  private row(address: number): number {
    const known = this.rows.get(address);
    if (known) return known.number;
    const signal = this.signalOf(address);
    const number = this.vcd.declare(signal);
    this.rows.set(address, { number, unit: signal.kind === 'bit' ? 1 : 2 });
    return number;
  }
}
