import { defineConfig } from "vitest/config";

const common = {
  setupFiles: ["test/support/setup.ts"],
  // Generous, because many tests start real servers and browsers. No test asserts on time.
  testTimeout: 120_000 * Number(process.env.SHALE_FUZZ ?? 1),
  hookTimeout: 180_000,
};

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: ["test/corpus/**", "test/install/**"],
          ...common,
        },
      },
      { test: { name: "corpus", include: ["test/corpus/**/*.test.ts"], ...common } },
      { test: { name: "install", include: ["test/install/**/*.test.ts"], ...common, testTimeout: 1_200_000 } },
    ],
  },
});
