import { defineConfig } from "vitest/config";

// The tests that Stryker runs against each fault. They plan nothing, so each takes milliseconds.
export default defineConfig({
  test: { include: ["test/check/*.test.ts", "test/export/upf.test.ts"], isolate: false },
});
