// `npm run test:mutation` puts one small fault at a time into the verifier and the UPF writer, and sees whether a test fails.
// For one file, add: -- --mutate src/check/domains.ts
export default {
  mutate: ["src/check/**/*.ts", "src/export/upf.ts"],
  testRunner: "vitest",
  vitest: { configFile: "test/mutation.config.js" },
  coverageAnalysis: "perTest",
  concurrency: 1,
  // Faults in code that has not changed since the last run, and whose tests have not, are not tried again.
  incremental: true,
  incrementalFile: "out/mutation/incremental.json",
  ignorePatterns: ["/out", "/benchmarks"],
  tempDirName: "out/mutation/sandbox",
  reporters: ["progress", "clear-text", "html"],
  clearTextReporter: { reportTests: false, logTests: false },
  htmlReporter: { fileName: "out/mutation/report.html" },
  thresholds: { high: 95, low: 85, break: 85 },
};
