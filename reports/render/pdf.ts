// A plot as a vector PDF, one column of a journal wide, with its font embedded.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { attempt, InputError } from "../../support/errors.js";

/** In points: 85 mm. */
const COLUMN = 241;
/** What our own font has. */
const LATIN = /^[\s -ÿ–—−‘’“”…]*$/u;

interface PdfDocument {
  registerFont(name: string, file: string, family?: string): void;
  end(): void;
  read(): Buffer;
}

export function toPdf(svg: string): Buffer {
  const load = createRequire(import.meta.url);
  const [PDFDocument, drawSvg] = [load("pdfkit"), load("svg-to-pdfkit")];
  const [, , width, height] = /viewBox="([^"]*)"/.exec(svg)![1].split(" ").map(Number);
  const size = [COLUMN, (COLUMN * height) / width];
  // A fixed date, so that one report gives the same bytes each time.
  const pdf: PdfDocument = new PDFDocument({ size, margin: 0, font: null, info: { CreationDate: new Date(0) } });
  const [file, family] = LATIN.test(svg)
    ? [load.resolve("@fontsource/arimo/files/arimo-latin-400-normal.woff")]
    : systemFontFor(svg);
  pdf.registerFont("plot", file, family);
  // Plot's own style sheet would pass for text, and its colour is a style that the converter does not inherit.
  const plain = svg
    .replace(/<style>[^]*?<\/style>/, "")
    .replaceAll('"currentColor"', '"#1b1b1b"')
    .replace(/^(<svg[^>]*?) width="[^"]*"/, "$1")
    .replace(/^(<svg[^>]*?) height="[^"]*"/, "$1");
  drawSvg(pdf, plain, 0, 0, { width: size[0], height: size[1], fontCallback: () => "plot", warningCallback() {} });
  pdf.end();
  return pdf.read();
}

function systemFontFor(svg: string): string[] {
  const letters = [...new Set(svg)].filter((letter) => !LATIN.test(letter));
  const charset = ["30-39", "61-7a", ...letters.map((letter) => letter.codePointAt(0)!.toString(16))].join(" ");
  const fonts = attempt(() =>
    execFileSync("fc-list", ["-f", "%{file}\t%{postscriptname}\n", `:charset=${charset}:weight=80:slant=0`], {
      encoding: "utf8",
    }),
  );
  const [file, name] = fonts?.trim().split("\n").sort()[0].split("\t") ?? [];
  if (file) return /\.[to]tc$/i.test(file) ? [file, name] : [file];
  throw new InputError(
    `--pdf: fc-list knows no font that has ${letters.slice(0, 8).join("")}; install one, or give the solver a --label in Latin letters`,
  );
}
