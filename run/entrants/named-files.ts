// The files that a configuration names from outside its solver's source: in a parameter, or in an argument of its command.
import { accessSync, constants, readdirSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import which from "which";
import { digest } from "../../support/digest.js";
import { attempt } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import { Fingerprint } from "../provenance/fingerprint.js";
import type { Configuration } from "./configuration.js";
import { filesReachedFrom, MOST_FILES, NO_INPUT } from "./solver-files.js";

/** What stands between paths in a value such as `a.jar:b.jar`, `--config=a.txt` or `@a.txt`. */
const BETWEEN_PATHS = /[\s,;:=@]+/;
/** These two are named so that the solver writes to them. */
const REDIRECTION = />>?\s*\S+/g;
const LOG = /\.log$/i;

export class NamedFiles {
  readonly digest: string;
  private readonly content: Fingerprint;
  private lastingDoubt: string | null = null;

  /** Null if it names none. */
  static of({ target, source, products, parameters }: Configuration): NamedFiles | null {
    const program = typeof target === "string" ? null : target;
    // A module may take a relative path from either place.
    const folders = program ? [program.folder] : [process.cwd(), dirname(target as string)];
    const pathsIn = (texts: readonly string[]): string[] =>
      texts
        .flatMap((text) => [
          text,
          ...text
            .replace(REDIRECTION, "")
            .split(BETWEEN_PATHS)
            .filter((part) => /[^./\\]/.test(part)),
        ])
        .flatMap((name) => (name === "" || LOG.test(name) ? [] : folders.map((folder) => resolve(folder, name))));
    const known = [...source!.files, ...(products?.files ?? [])];
    const [executable = "", ...args] = program?.command ?? [];
    const paths = [
      ...pathsIn(Object.values(parameters)),
      // As in `-cp .`, the solver's own folder stands for its source, which is known.
      ...pathsIn(args).filter((path) => !`${program!.folder}${sep}`.startsWith(join(path, sep))),
      ...[/[/\\]/.test(executable) ? [] : (which.sync(executable, { nothrow: true }) ?? [])].flat(),
    ].filter((path) => !known.includes(path));
    const named = new NamedFiles([...new Set(paths)], known);
    return named.content.files.length > 0 || named.lastingDoubt ? named : null;
  }

  private constructor(paths: readonly string[], known: readonly string[]) {
    const found = paths.map((path) => [path, this.filesAt(path)] as const);
    // A script may name further code.
    const files = [...new Set(found.flatMap(([, own]) => filesReachedFrom(own, true)))];
    this.content = new Fingerprint(files.filter((file) => !known.includes(file)));
    const names = found.flatMap(([path, own]) => own.map((file) => relative(path, file)));
    this.digest = digest(this.content.digest, names);
  }

  /** Why a run that has just ended may have read something else than the digest says. */
  doubt(): string | null {
    const file = this.lastingDoubt ? null : this.content.changedFile();
    return (this.lastingDoubt ??= file && `${file} changed while it was running`);
  }

  /** A folder stands for what it holds, apart from any experiment. */
  private filesAt(path: string): string[] {
    const [waiting, files] = [[path], [] as string[]];
    for (const next of waiting) {
      const stats = attempt(() => accessSync(next, constants.R_OK)) === null ? null : statOf(next);
      if (stats?.isFile() && !LOG.test(next)) files.push(next);
      if (!stats?.isDirectory() || statOf(join(next, "experiment.json"))) continue;
      const names = (attempt(() => readdirSync(next)) ?? []).filter((name) => !NO_INPUT.test(name)).sort();
      if (waiting.length + names.length > MOST_FILES) {
        this.lastingDoubt = `${path} holds more than the ${MOST_FILES} files that can be watched`;
        return [];
      }
      waiting.push(...names.map((name) => join(next, name)));
    }
    return files;
  }
}
