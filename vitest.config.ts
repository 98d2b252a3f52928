import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["**/test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "dist/**", "bench/.cache/**"],
    // No test mocks a module, and loading and warming the compiler again for each file would take longer than the tests.
    isolate: false,
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    // Starting Binaryen takes seconds on a busy machine.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
