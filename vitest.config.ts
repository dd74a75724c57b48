import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const BUILD = fileURLToPath(new URL("dist/", import.meta.url));

export default defineConfig(({ mode }) => ({
  test: {
    include: ["tests/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    silent: "passed-only",
    // Vitest reads every imported name through a getter, which slows the solvers' inner loops several times over.
    ...(mode === "crosscheck" && {
      alias: [{ find: /^\.\.\/\.\.\//, replacement: BUILD }],
      server: { deps: { external: [/\/dist\//] } },
    }),
  },
}));
