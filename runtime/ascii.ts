/** The capital of a small ASCII letter; any other byte as it is. */
export const upper = (byte: number): number => (byte >= 0x61 && byte <= 0x7a ? byte - 0x20 : byte);
