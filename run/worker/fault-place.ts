// Where in a user's code an error arose.
import { spawnSync } from "node:child_process";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { messageOf } from "../../support/errors.js";
import { compiled, PACKAGE_ROOT } from "../../support/package.js";

const PLACE = /(?:^|\(|at (?:async )?)((?:file:\/\/|\/|[A-Z]:\\).*?):(\d+)(?::\d+)?\)?$/gm;

/** The message, and the innermost line that is the user's own. A fault of ours gets no place. */
export function describeFault(error: unknown): string {
  const place = error instanceof Error ? placeIn(error.stack ?? "") : null;
  return place ? `${messageOf(error)} (${place})` : messageOf(error);
}

/** Node names no place for a syntax error in an imported module, but does when asked to check the file. */
export function syntaxErrorAmong(files: readonly string[]): string | null {
  for (const file of files.filter((name) => /\.[cm]?js$/.test(name))) {
    const { status, stderr } = spawnSync(process.execPath, ["--check", file], { encoding: "utf8" });
    if (status !== 0) return placeIn(stderr);
  }
  return null;
}

function placeIn(stack: string): string | null {
  for (const [, location, line] of stack.matchAll(PLACE)) {
    const file = location.startsWith("file:") ? fileURLToPath(location) : location;
    if (!file.startsWith(compiled(PACKAGE_ROOT)) && !file.includes("node_modules"))
      return `${relative(".", file)}:${line}`;
  }
  return null;
}
