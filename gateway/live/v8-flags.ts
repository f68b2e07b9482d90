/**
 * Without the first two V8 compiles each WebAssembly function at its first call, and again once it is hot: in the
 * middle of scans. The third makes it heed the compiler's `rare`. The last is for `garbageCollector`.
 */
export const RUNNING_FLAGS = [
  '--no-liftoff',
  '--no-wasm-lazy-compilation',
  '--experimental-wasm-branch-hinting',
  '--expose-gc',
];
