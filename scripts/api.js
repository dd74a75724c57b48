// Writes the reference of each entry point from the types and comments of what it exports. With --check, it only says if that is stale.
// TypeDoc would need three plugins for this page, and would repeat every inherited field.
import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";
import { table, withBlocks } from "./blocks.js";

const PAGES = { "docs/api.md": "index.ts", "docs/toolkit.md": "models/index.ts" };

const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
  ts.sys,
  ".",
);
const program = ts.createProgram(Object.values(PAGES), options);
const checker = program.getTypeChecker();
const exportsOf = (entry) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))).map((symbol) => ({
    name: symbol.name,
    symbol: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  }));
const publicNames = new Map(
  Object.values(PAGES)
    .flatMap(exportsOf)
    .map(({ name, symbol }) => [symbol.name, name]),
);

/** The package's interfaces and aliases, by name, for those that exported types mention without being exported. */
const declared = new Map(
  program
    .getSourceFiles()
    .filter(
      (file) =>
        !file.isDeclarationFile &&
        /\/?(bench|run|instances\/checker|solvers\/(interface|feasibility)|core\/features|models\/(solve-model|linear|admin|teaching\/sections|backends\/measured))/.test(
          file.fileName,
        ),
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

const isPromised = (field) =>
  !field.getJsDocTags().some(({ name }) => name === "internal") &&
  !(field.valueDeclaration && ts.getCombinedModifierFlags(field.valueDeclaration) & ts.ModifierFlags.Private);

function functionEntry({ name, symbol }) {
  const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures();
  return `### ${name}\n\n\`\`\`ts\n${name}${tidy(checker.signatureToString(signature, undefined, FORMAT))}\n\`\`\`\n\n${commentOf(symbol)}`;
}

/** The fields of an exported base type are listed there alone. */
function typeEntry({ name, symbol }) {
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const head = [`### ${name}`, commentOf(symbol)].filter(Boolean);
  if (name === "InputError") return head.join("\n\n");
  if (type.isUnion() || checker.isTupleType(type) || type.getStringIndexType() || type.getCallSignatures().length > 0) {
    const text = tidy(checker.typeToString(type, undefined, FORMAT | ts.TypeFormatFlags.InTypeAlias));
    return [...head, `\`${text}\``].join("\n\n");
  }
  const bases = (type.getBaseTypes?.() ?? []).filter((base) => publicNames.has(base.symbol?.name));
  const own = type
    .getProperties()
    .filter(isPromised)
    .filter((field) => !bases.some((base) => base.getProperty(field.name)));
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
const blocksOf = (exported) => ({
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
for (const [file, entry] of Object.entries(PAGES)) {
  const stored = readFileSync(file, "utf8");
  const page = withBlocks(stored, blocksOf(exportsOf(entry)));
  if (!process.argv.includes("--check")) writeFileSync(file, page);
  else if (page !== stored) {
    console.error(`${file} is stale: run npm run docs`);
    process.exitCode = 1;
  }
}
