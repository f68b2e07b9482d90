import { Operand } from '../../../../runtime/instructions/operand';
import {
  DOUBLE,
  SINGLE,
  floatRegisters,
  isBadFloat,
  storeRegister,
} from '../../../../runtime/instructions/support/float';
import { DeviceMemory } from '../../../../runtime/memory/device-memory';
import { DEFAULT_POINTS } from '../../../../runtime/memory/devices';
import { createLayout } from '../../../../runtime/memory/layout';
import { FLOATS } from './float-patterns';

const layout = createLayout(DEFAULT_POINTS, []);
const d = Object.assign(new Operand(new DeviceMemory(layout)), { address: layout.devices.D.address });

function storeFloat(format, destination, value) {
  floatRegisters[0] = value;
  return storeRegister(format, destination);
}

describe.each([
  { ...FLOATS[0], format: SINGLE, read: () => d.memory.view.getFloat32(d.address, true) },
  { ...FLOATS[1], format: DOUBLE, read: () => d.memory.view.getFloat64(d.address, true) },
])('$type in TypeScript', ({ format, least, greatest, read }) => {
  test('only 0 and normal numbers may be operands', () => {
    expect([0, least, -least, greatest].filter((value) => isBadFloat(format, value))).toEqual([]);
    expect([-0, least / 2, Infinity, -Infinity, NaN].filter((value) => !isBadFloat(format, value))).toEqual([]);
  });

  test('a result that is too small or -0 is stored as 0', () => {
    for (const value of [-0, -least / 2]) {
      storeFloat(format, d, 1);
      expect([storeFloat(format, d, value), read()]).toEqual([0, 0]);
    }
  });

  test('a result that is too large is error 4141 and is not stored', () => {
    expect(storeFloat(format, d, -greatest)).toBe(0);
    expect([storeFloat(format, d, greatest * 2), read()]).toEqual([4141, -greatest]);
  });
});
