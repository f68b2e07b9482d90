const common = {
  testEnvironment: 'node',
  transform: {
    '\\.ts$': [
      '@swc/jest',
      { jsc: { parser: { syntax: 'typescript' }, target: 'es2023', transform: { useDefineForClassFields: false } } },
    ],
  },
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/.cache/'],
};

module.exports = {
  globalSetup: '<rootDir>/test/support/global-setup.js',
  testSequencer: '<rootDir>/test/support/slowest-first.js',
  testTimeout: 60_000,
  // A worker that has run many files can take longer to exit than jest's 0.5 s, which jest reports as a leak.
  workerGracefulExitTimeout: 5000,
  // By default jest leaves one core idle, which on two cores is half of them.
  maxWorkers: '100%',
  projects: [
    {
      ...common,
      displayName: 'unit',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      // Inside jest's sandbox a global costs many times what a local does, and the scan uses these in its inner loops.
      sandboxInjectedGlobals: ['Atomics', 'Math', 'Array', 'Object', 'Number'],
      testPathIgnorePatterns: ['<rootDir>/test/system/'],
    },
    { ...common, displayName: 'system', testMatch: ['<rootDir>/test/system/**/*.test.ts'] },
  ],
};
