// The files on which a user's solver depends. Reading its source cannot find them all, so this errs towards too many,
// which at worst repeats runs.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, extname, isAbsolute, join, resolve } from "node:path";
import { InputError, quote } from "../../support/errors.js";
import { statOf } from "../../support/files.js";

export const MOST_FILES = 5000;
/** Folders that hold nothing of a solver's own. */
export const NO_INPUT = /(^|[/\\])(\.git|node_modules|__pycache__)([/\\]|$)/;
const LONGEST_SOURCE = 2 ** 21;
export const MODULE = /\.[cm]?[jt]s$/;
const OTHER_SOURCE = /\.(py|sh|bash|r|jl|rb|pl|c|cc|cpp|cxx|h|hpp)$/i;
export const CODE = new RegExp(`${MODULE.source}|${OTHER_SOURCE.source}|\\.(wasm|node|jar|exe)$`, "i");
const OUTPUT = /\.(log|out|tmp|lock|pid)$/i;
/** What `require` and Python's `import` add to a name. */
const ENDINGS = ["", ".js", ".cjs", ".mjs", ".ts", ".json", ".node", ".py", "/index.js", "/index.ts", "/__init__.py"];

const STRING = /"([^"\n]*)"|'([^'\n]*)'|`([^`\n]*)`/g;
const STRINGS_IN_A_ROW = /(?:"[^"\n]*"|'[^'\n]*')(?:\s*[,/]\s*(?:"[^"\n]*"|'[^'\n]*'))+/g;
const WORD = /[\p{L}\p{N}_.@+/-]+/gu;
const ARGUMENT = String.raw`(?:[^(),]|\((?:[^()]|\([^()]*\))*\))*`;
/** The place that a script writes to: in Node's calls, in Python's `open`, and after a shell's `>`. */
const WRITTEN = new RegExp(
  String.raw`(?<=(?:(?:write|append)File(?:Sync)?|createWriteStream)\()${ARGUMENT}|` +
    String.raw`(?<=open(?:Sync)?\()${ARGUMENT}(?=,\s*["'][wax])|(?<=\s\d?>>?\s?)(?:"[^\n]*"|[\w$./]*\.[a-z]+)(?=\s*$)`,
  "gm",
);

/**
 * The given files, and every file near them that they name, and so on. A solver that declares its files is taken at
 * its word about data, and only code is added.
 */
export function filesReachedFrom(roots: readonly string[], onlyCode = false): string[] {
  const found = new Set(roots);
  for (const file of found) {
    for (const named of filesNamedIn(file)) if (onlyCode ? CODE.test(named) : !OUTPUT.test(named)) found.add(named);
    if (found.size > MOST_FILES)
      throw new InputError(`${roots[0]}: the solver has more than the limit of ${MOST_FILES} files`);
  }
  return [...found];
}

/** `owner` is the module or manifest that declares them. A folder stands for all that it holds. */
export function declaredFiles(owner: string, declared: readonly string[]): string[] {
  return declared.flatMap((entry) => {
    const path = resolve(dirname(owner), entry);
    const stats = statOf(path);
    if (!stats) throw new InputError(`${owner}: files: there is no ${quote(entry)} beside it`);
    if (!stats.isDirectory()) return path;
    return readdirSync(path, { recursive: true, encoding: "utf8" })
      .filter((name) => !NO_INPUT.test(name))
      .sort()
      .map((name) => join(path, name))
      .filter((file) => statOf(file)?.isFile());
  });
}

function filesNamedIn(file: string): string[] {
  const isKnown = MODULE.test(file) || OTHER_SOURCE.test(file);
  if ((!isKnown && extname(file) !== "") || (statOf(file)?.size ?? Infinity) > LONGEST_SOURCE) return [];
  const text = readFileSync(file, "utf8");
  if (!isKnown && !text.startsWith("#!")) return [];
  const isModule = MODULE.test(file) || /^#!.*node/.test(text);
  return [...namesIn(withoutOutputs(text), isModule)].flatMap((name) => {
    const beside = ENDINGS.map((ending) => join(dirname(file), name + ending));
    // Child programs and `fs` take a relative path from the working folder. TypeScript's imports end in .js.
    const others = isAbsolute(name) ? [] : [resolve(name), join(dirname(file), name.replace(/js$/, "ts"))];
    const script = isAbsolute(name) && CODE.test(name) ? [name] : [];
    return [...beside, ...others, ...script].find((path) => statOf(path)?.isFile()) ?? [];
  });
}

/** A file that the solver writes is no input, and changes with every run. */
function withoutOutputs(text: string): string {
  const variables = (text.match(WRITTEN) ?? []).flatMap((target) => /^\s*([A-Za-z_]\w*)\s*$/.exec(target)?.[1] ?? []);
  return variables.reduce(
    (rest, variable) => rest.replace(new RegExp(String.raw`\b${variable}\s*=[^;\n]*`, "g"), ""),
    text.replace(WRITTEN, ""),
  );
}

function namesIn(text: string, isModule: boolean): Set<string> {
  const stringsIn = (code: string): string[] => [...code.matchAll(STRING)].map(([, a, b, c]) => a ?? b ?? c);
  const code = text.replace(/^\s*(\/\/|#(?!include)).*$/gm, "");
  const strings = stringsIn(code);
  const words = (isModule ? strings.join(" ") : code).match(WORD) ?? [];
  // As in join(folder, "lib", "algo.sh"), and in Python's lib.algo.
  const joined = (code.match(STRINGS_IN_A_ROW) ?? []).map((row) => stringsIn(row).join("/"));
  const dotted = isModule ? [] : words.map((word) => word.replaceAll(".", "/"));
  // As in $HERE/algo.sh.
  const tails = isModule ? [] : words.map((word) => word.replace(/^\w+\//, ""));
  return new Set(
    [...strings, ...words, ...joined, ...dotted, ...tails].filter(
      (name) => /[\p{L}\p{N}]/u.test(name) && name.length < 256,
    ),
  );
}
