// Node takes longer to load hundreds of modules than most commands take to run. So the entry points of the command line and
// the worker are replaced by bundles. Nothing is minified, and source maps lead a stack trace back to the TypeScript.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, relative } from "node:path";
import { build } from "rolldown";

/**
 * By entry point, the modules that are kept in one file each with all that they import. Earlier ones come first. Anything else that
 * is imported on demand stays a file of its own.
 */
const ENTRIES = {
  "cli/main": { launch: /harness.launch|support.output/, commands: /cli.run|commands.solve|node_modules.yargs/ },
  "run/worker/main": {},
  "run/worker/solver-thread": { thread: /worker.(load-solver|clock|journal|fault-place)/, exact: /teaching.exact/ },
};
/** A user's model imports the toolkit within the solver's thread, and must get the same classes and the same HiGHS. */
const COMPANIONS = { "run/worker/solver-thread": { toolkit: "models/index.ts" } };
/** The packages that every command loads. The others are large, or read files of their own, and stay where npm put them. */
const BUNDLED = /^(zod|yargs|yaml|jsonc-parser|seedrandom|cli-table3|cross-spawn|which|tinyqueue)(\/|$)/;

const yargsPlugin = (root) => ({
  name: "yargs",
  // It finds its translations from its own address.
  transform(code, id) {
    if (!/yargs.lib.platform-shims.esm\.mjs$/.test(id)) return null;
    const address = 'new URL("lib/platform-shims/esm.mjs", import.meta.resolve("yargs/package.json"))';
    return { code: code.replaceAll("import.meta.url", address), map: null };
  },
  // It measures our help with string-width, whose table of emoji takes longer to compile than the rest of yargs.
  resolveId: (id, importer) =>
    id === "string-width" && !importer.includes("cli-table3") ? join(root, "support", "terminal-width.ts") : null,
});

export async function bundle(root, folder) {
  const modules = [];
  for (const entry of Object.keys(ENTRIES)) modules.push(...(await bundleEntry(root, folder, entry)));
  writeFileSync(join(folder, "chunks", "LICENSES.txt"), licencesOf(modules));
}

/** Returns the modules that it took in. */
async function bundleEntry(root, folder, entry) {
  const groups = Object.entries(ENTRIES[entry]).map(([name, test], rank) => ({
    name,
    test: (id) => test.test(relative(root, id)),
    priority: 9 - rank,
  }));
  const { output } = await build({
    cwd: root,
    input: { [entry]: `${entry}.ts`, ...COMPANIONS[entry] },
    platform: "node",
    checks: { ineffectiveDynamicImport: false },
    external: (id, importer) =>
      isBuiltin(id) ||
      (/^[@\w][^:]*$/.test(id) && !!importer && !importer.includes("node_modules") && !BUNDLED.test(id)),
    // jsonc-parser's main file hides its imports from a bundler.
    resolve: { mainFields: ["module", "main"] },
    plugins: [yargsPlugin(root)],
    output: {
      dir: folder,
      chunkFileNames: "chunks/[name]-[hash].js",
      codeSplitting: { groups },
      sourcemap: true,
      sourcemapExcludeSources: true,
    },
  });
  return output.flatMap(({ moduleIds = [] }) => moduleIds);
}

function licencesOf(modules) {
  const packages = new Set(modules.flatMap((id) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []));
  const notices = [...packages].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    // seedrandom has its licence in its README.
    const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one)) ?? "README.md";
    const text = readFileSync(join(folder, file), "utf8");
    return `${name} ${version} (${license})\n\n${file === "README.md" ? text.slice(text.lastIndexOf("LICENSE")) : text}`;
  });
  return notices.join(`\n${"-".repeat(80)}\n`);
}
