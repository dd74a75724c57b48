// Writes docs/api.md from the types and comments of what index.ts exports. With --check, it only says if that is stale.
// TypeDoc would need three plugins for this page, and would repeat every inherited field.
import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { table, withBlocks } from "./blocks.js";

const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
  ts.sys,
  ".",
);
const program = ts.createProgram(["index.ts"], options);
const checker = program.getTypeChecker();
const exported = checker
  .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile("index.ts")))
  .map((symbol) => ({
    name: symbol.name,
    symbol: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  }));
const publicNames = new Map(exported.map(({ name, symbol }) => [symbol.name, name]));

/** The package's interfaces and aliases, by name, for those that exported types mention without being exported. */
const declared = new Map(
  program
    .getSourceFiles()
    .filter(
      (file) =>
        !file.isDeclarationFile &&
        /\/?(bench|run|instances\/checker|solvers\/(interface|feasibility)|core\/features)/.test(file.fileName),
    )
    .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file)))
    .filter(({ flags }) => flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias))
    .map((symbol) => [symbol.name, symbol]),
);

const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const tidy = (text) =>
  text
    .replace(/import\("[^"]*"(, \{.*?\} \})?\)\./g, "")
    .replace(/readonly /g, "")
    .replace(/Readonly<(Record<[^<>]*>)>/g, "$1")
    .replace(/ \| undefined/g, "")
    .replace(/; \}/g, " }")
    .replace(/\b[A-Z]\w+/g, (name) => publicNames.get(name) ?? name);
const typeText = (type) => tidy(checker.typeToString(type, undefined, FORMAT));
const commentOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker)).replace(/\s+/g, " ");
const cell = (text) => text.replaceAll("|", "\\|");

function functionEntry({ name, symbol }) {
  const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures();
  return `### ${name}\n\n\`\`\`ts\n${name}${tidy(checker.signatureToString(signature, undefined, FORMAT))}\n\`\`\`\n\n${commentOf(symbol)}`;
}

/** The fields of an exported base type are listed there alone. */
function typeEntry({ name, symbol }) {
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const head = [`### ${name}`, commentOf(symbol)].filter(Boolean);
  if (symbol.flags & ts.SymbolFlags.Class) return head.join("\n\n");
  if (type.isUnion() || type.getCallSignatures().length > 0) {
    const text = tidy(checker.typeToString(type, undefined, FORMAT | ts.TypeFormatFlags.InTypeAlias));
    return [...head, `\`${text}\``].join("\n\n");
  }
  const bases = (type.getBaseTypes?.() ?? []).filter((base) => publicNames.has(base.symbol?.name));
  const own = type.getProperties().filter((field) => !bases.some((base) => base.getProperty(field.name) === field));
  const rows = own.map((field) => [
    `\`${field.name}${field.flags & ts.SymbolFlags.Optional ? "?" : ""}\``,
    cell(`\`${typeText(checker.getTypeOfSymbol(field))}\``),
    cell(commentOf(field)),
  ]);
  for (const [field, , meaning] of rows) if (!meaning) throw new Error(`${field} of ${name} needs a comment`);
  const inherited = bases.map(
    ({ symbol: base }) => `All of [${publicNames.get(base.name)}](#${publicNames.get(base.name).toLowerCase()}), and:`,
  );
  return [...head, ...inherited, table(["Field", "Type", "Meaning"], rows, 3)].join("\n\n");
}

const isFunction = ({ symbol }) => symbol.flags & ts.SymbolFlags.Function;
const stored = readFileSync("docs/api.md", "utf8");
const page = withBlocks(stored, {
  functions: () => exported.filter(isFunction).map(functionEntry).join("\n\n"),
  types() {
    const types = exported.filter((one) => !isFunction(one)).sort((a, b) => a.name.localeCompare(b.name, "en"));
    // The list grows as it is walked.
    for (const one of types)
      for (const name of typeEntry(one).match(/(?<=`[^`\n]*)\b[A-Z]\w+(?=[^`\n]*` \|)/g) ?? [])
        if (declared.has(name) && !types.some((other) => other.name === name))
          types.push({ name, symbol: declared.get(name) });
    return types.map(typeEntry).join("\n\n");
  },
});
if (!process.argv.includes("--check")) writeFileSync("docs/api.md", page);
else if (page !== stored) {
  console.error("docs/api.md is stale: run npm run docs");
  process.exitCode = 1;
}
