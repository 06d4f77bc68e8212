import { defineConfig } from "vitest/config";

// Generous, because many tests start real servers and browsers. No test asserts on time.
const patience = { testTimeout: 120_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: "main", include: ["test/**/*.test.ts"], exclude: ["test/corpus/**"], ...patience } },
      { test: { name: "corpus", include: ["test/corpus/**/*.test.ts"], ...patience } },
    ],
  },
});
