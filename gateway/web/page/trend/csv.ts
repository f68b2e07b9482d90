import { csvField, csvLine } from '../../../common/csv';
import { GAP_TITLES, type Recording } from './recording';

/** `ms` counts from the trigger, or else from the first row. */
export function csvOf({ series, rows, trigger, isTrace }: Recording): string {
  const origin = trigger ?? rows[0]?.time;
  const head = ['time', 'ms', 'scan', ...series.map(({ name }) => name), 'gap'].map(csvField);
  const lines = rows.map(({ time, scan, values, gap }) => [
    isTrace ? '' : new Date(time).toISOString(),
    String(time - origin),
    String(scan ?? ''),
    ...series.map((_, column) => String(values[column] ?? '')),
    gap ? csvField(GAP_TITLES[gap]) : '',
  ]);
  // The mark tells a spreadsheet that labels are UTF-8.
  return `\ufeff${[head, ...lines].map(csvLine).join('')}`;
}
