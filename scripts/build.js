// `npm run build`. npm and npx call it unasked, perhaps while workers run from dist/ or on many nodes at once. So a fresh
// build is left alone, and otherwise only the files that differ are replaced, each in one step.
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = dirname(dirname(fileURLToPath(import.meta.url)));
const dist = join(root, "dist");
const stampOf = (build) => import(pathToFileURL(join(build, "run", "provenance", "build-stamp.js")).href);
const filesIn = (folder) =>
  existsSync(folder)
    ? readdirSync(folder, { recursive: true }).filter((file) => statSync(join(folder, file)).isFile())
    : [];

/** WebAssembly is kept as text, so that it can be read and reviewed. */
async function assemble(draft) {
  const wabt = await (await import("wabt")).default();
  for (const file of filesIn(join(root, "exact")).filter((name) => name.endsWith(".wat"))) {
    const module = wabt.parseWat(file, readFileSync(join(root, "exact", file), "utf8"));
    module.validate();
    writeFileSync(join(draft, "exact", file.replace(/wat$/, "wasm")), module.toBinary({}).buffer);
  }
}

async function build() {
  const draft = mkdtempSync(join(root, ".build-"));
  const before = await stampOf(dist)
    .then(({ sourceDigest }) => sourceDigest(root))
    .catch(() => null);
  try {
    const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
    const { status } = spawnSync(process.execPath, [tsc, "--outDir", draft], { cwd: root, stdio: ["ignore", 2, 2] });
    if (status !== 0) return status ?? 1;
    await assemble(draft);
    await (await import("./bundle.js")).bundle(root, draft);
    const { sourceDigest, STAMP_FILE } = await stampOf(draft);
    // Source that was edited while the compiler ran may not be in the build.
    const after = sourceDigest(root);
    writeFileSync(join(draft, STAMP_FILE), (before ?? after) === after ? after : "");
    chmodSync(join(draft, "cli", "main.js"), 0o755);

    // The stamp goes last, so that a build that is cut short does not pass for fresh.
    const made = [...filesIn(draft).filter((file) => file !== STAMP_FILE), STAMP_FILE];
    for (const file of filesIn(dist)) if (!made.includes(file)) rmSync(join(dist, file), { force: true });
    for (const file of made) {
      const [from, to] = [join(draft, file), join(dist, file)];
      if (existsSync(to) && readFileSync(to).equals(readFileSync(from))) continue;
      mkdirSync(dirname(to), { recursive: true });
      renameSync(from, to);
    }
    return 0;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

// A build that is missing or broken cannot answer, and so is not fresh.
const isFresh = await stampOf(dist)
  .then(({ isBuildFresh }) => isBuildFresh(root))
  .catch(() => false);
if (!isFresh) process.exitCode = await build();
