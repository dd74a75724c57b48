import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const BUILD = fileURLToPath(new URL("dist/", import.meta.url));

export default defineConfig(({ mode }) => ({
  test: {
    // The manual's commands install the package and take minutes, so they have a command of their own.
    include: [mode === "manual" ? "tests/manual/*.pasted.ts" : "tests/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // One more than two cores, since many tests wait for a clock.
    maxWorkers: 3,
    maxConcurrency: 2,
    silent: "passed-only",
    restoreMocks: true,
    // Tests start hundreds of processes and open no connection. Node would read these certificates at each start.
    env: { NODE_EXTRA_CA_CERTS: "" },
    // Most models here are tiny, so optimising HiGHS for them takes longer than it saves. A larger nursery spares collections.
    execArgv: ["--wasm-tiering-budget=50000000", "--min-semi-space-size=32", "--max-semi-space-size=64"],
    // Files share a process, so that HiGHS and the solvers are compiled once.
    isolate: false,
    // Tests run the build. Vitest would read every imported name through a getter, which slows inner loops several times over.
    alias: [{ find: /^(\.\.\/)+(?!(helpers|crosscheck|scripts|dist|\.\.)\/)/, replacement: BUILD }],
    server: { deps: { external: [/\/dist\//] } },
  },
}));
