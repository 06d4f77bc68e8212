import { defineConfig } from "vitest/config";

// Generous, because many tests start real servers and browsers. No test asserts on time.
const patience = { testTimeout: 120_000 * Number(process.env.SHALE_FUZZ ?? 1), hookTimeout: 180_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: ["test/corpus/**", "test/install/**"],
          ...patience,
        },
      },
      { test: { name: "corpus", include: ["test/corpus/**/*.test.ts"], ...patience } },
      { test: { name: "install", include: ["test/install/**/*.test.ts"], testTimeout: 1_200_000 } },
    ],
  },
});
