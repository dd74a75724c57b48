// Commits seldom hold their packages, so a checkout gets the working tree's. But a package that is a link into the repository, as an npm
// workspace is, must be the commit's own, or both sides of a comparison would run the working tree.
import { mkdirSync, readdirSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { attempt } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import type { Checkout } from "./checkout.js";

/** From the repository's top; null for a place outside it. */
export function pathWithin(top: string, place: string): string | null {
  const path = relative(realpathSync(top), place);
  return path === ".." || path.startsWith(`..${sep}`) || isAbsolute(path) ? null : path;
}

/** For code at this path from the top, which looks in each folder above it. */
export function lendPackages(checkout: Checkout, path: string): void {
  for (let folder = path; ; folder = dirname(folder)) {
    const modules = join(folder, "node_modules");
    if (
      statOf(join(checkout.top, modules)) &&
      statOf(join(checkout.root, folder)) &&
      !statOf(join(checkout.root, modules))
    )
      mirror(checkout, modules);
    if (folder === dirname(folder)) return;
  }
}

function mirror(checkout: Checkout, folder: string): void {
  const { top, root } = checkout;
  mkdirSync(join(root, folder));
  for (const name of readdirSync(join(top, folder))) {
    const [path, real] = [join(folder, name), attempt(() => realpathSync(join(top, folder, name)))];
    if (real === null) continue;
    const own = pathWithin(top, real);
    if (own !== null && !own.split(sep).includes("node_modules")) {
      symlinkSync(join(root, own), join(root, path), "junction");
      lendPackages(checkout, own);
    } else if (/^(@|\.bin$)/.test(name)) mirror(checkout, path);
    else symlinkSync(real, join(root, path), statOf(real)!.isDirectory() ? "junction" : "file");
  }
}
