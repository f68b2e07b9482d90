/**
 * Without the first two V8 compiles each WebAssembly function at its first call, and again once it is hot: in the
 * middle of scans. The last is for `garbageCollector`.
 */
export const RUNNING_FLAGS = ['--no-liftoff', '--no-wasm-lazy-compilation', '--expose-gc'];
