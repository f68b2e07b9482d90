import type { JsonValue, Reading } from '../../api/types';
import { formatReading } from '../format';

function spell(value: JsonValue): string {
  if (typeof value !== 'object') return formatReading({ name: '', value });
  return Array.isArray(value) ? `[${value.map(spell).join(', ')}]` : '…';
}

export function formatValue({ value = '?', type = '' }: Reading): string {
  if (type.startsWith('STRING')) return `'${spell(value)}'`;
  return type === 'TIME' ? `${spell(value)} ms` : spell(value);
}
