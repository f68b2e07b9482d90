export const RUNNING_FLAGS = [
  // Without these two V8 compiles each WebAssembly function at its first call, and again once it is hot: in mid-scan.
  '--no-liftoff',
  '--no-wasm-lazy-compilation',
  // For the compiler's `rare`.
  '--experimental-wasm-branch-hinting',
  // A cycle is many small calls, more than V8 inlines at its default of 920.
  '--max-inlined-bytecode-size-cumulative=4000',
  // V8 may take the compiler's short-lived arrays for lasting ones, which can double the memory that a compile needs.
  '--no-allocation-site-pretenuring',
  // For `garbageCollector`.
  '--expose-gc',
];
