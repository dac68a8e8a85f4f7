import { defineConfig } from "vitest/config";

// No test is about speed: the limit only ends one that hangs.
// Files share a process, so that each need not load and optimise the same code again.
const SHARED = { testTimeout: 900_000, hookTimeout: 900_000, isolate: false };
const [SLOW, INTEGRATION] = ["test/**/*.slow.test.ts", "test/integration/*.test.ts"];

export default defineConfig({
  test: {
    // By default one core is left idle, which on two cores is half of them.
    maxWorkers: "100%",
    projects: [
      { test: { ...SHARED, name: "quick", include: ["test/**/*.test.ts"], exclude: [SLOW, INTEGRATION] } },
      { test: { ...SHARED, name: "slow", include: [SLOW] } },
      { test: { ...SHARED, name: "integration", include: [INTEGRATION] } },
    ],
  },
});
