import type { JsonValue, Reading } from '../../api/types';
import { formatNumber } from '../format';

function spell(value: JsonValue): string {
  if (typeof value === 'number') return formatNumber(value);
  if (typeof value === 'string') return value;
  return Array.isArray(value) ? `[${value.map(spell).join(', ')}]` : '…';
}

export function formatValue({ value = '?', type = '' }: Reading): string {
  if (type.startsWith('STRING')) return `'${spell(value)}'`;
  return type === 'TIME' ? `${spell(value)} ms` : spell(value);
}
