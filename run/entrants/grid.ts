// The syntax NAME[key=value,key=[a,b]], in which a list stands for each of its values and several lists for their product.
import { product } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import { statOf } from "../../support/files.js";
import type { Parameters } from "../worker/protocol.js";

/** More would make tables and plots unreadable, and is far more likely a slip than a plan. */
export const MOST_CONFIGURATIONS = 50;

export interface GridPoint {
  /** A built-in name or a path. */
  readonly solver: string;
  readonly parameters: Parameters;
}

/** Splits at the commas that are outside brackets and quoted values. */
export function splitList(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/(?<=[=,[]\s*|^\s*)(?:"[^"]*"|'[^']*')|[^]/g)) {
    if (token === "[") depth++;
    if (token === "]") depth--;
    if (/^[,，]$/.test(token) && depth <= 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

export function expandGrids(given: readonly string[]): GridPoint[] {
  const grids = given.map(parseGrid);
  const count = grids.reduce((total, { axes }) => total + axes.reduce((points, { length }) => points * length, 1), 0);
  if (count > MOST_CONFIGURATIONS)
    throw new InputError(`the solvers make ${count} columns, which is past the limit of ${MOST_CONFIGURATIONS}`);
  return grids.flatMap(({ solver, axes }) =>
    product(axes).map((entries) => ({ solver, parameters: Object.fromEntries(entries) })),
  );
}

/** As it would be typed. */
export function labelOf(name: string, parameters: Parameters): string {
  const typed = (value: string): string =>
    /^$|[,，[\]]|^\s|\s$/.test(value) ? (value.includes('"') ? `'${value}'` : `"${value}"`) : value;
  const pairs = Object.entries(parameters).map(([key, value]) => `${key}=${typed(value)}`);
  return pairs.length > 0 ? `${name}[${pairs.join()}]` : name;
}

function parseGrid(text: string): { solver: string; axes: [key: string, value: string][][] } {
  // A path may itself hold brackets, so the parameters begin at the first that no file or folder accounts for.
  const isOfPath = (at: number): boolean =>
    statOf(text.slice(0, at) + /^[^\]]*\][^[/\\]*/.exec(text.slice(at))?.[0]) !== null;
  const start = statOf(text) ? undefined : [...text.matchAll(/\[/g)].find(({ index }) => !isOfPath(index))?.index;
  if (start === undefined) return { solver: text, axes: [] };
  const fault = (cause: string): InputError => new InputError(`the solver ${quote(text)}: ${cause}`);
  if (!text.endsWith("]")) throw fault("expected NAME[key=value,key=[a,b]]; quote it, or the shell may split it");

  const body = text.slice(start + 1, -1).trim();
  const axes = (body === "" ? [] : splitList(body)).map((entry) => {
    const [, key, list, single] = /^([A-Za-z_][\w./-]*)\s*=\s*(?:\[(.*)\]|(.*))$/s.exec(entry) ?? [];
    if (key === undefined) throw fault(`expected key=value, found ${quote(entry)}`);
    return (list === undefined ? [single] : splitList(list)).map((value): [string, string] => {
      if (/^(".*"|'.*')$/s.test(value)) return [key, value.slice(1, -1)];
      if (value === "" || /[[\]]/.test(value)) throw fault(`${key} needs a value, or one list of values in brackets`);
      return [key, value];
    });
  });
  const keys = axes.map(([[key]]) => key);
  const repeated = keys.find((key, i) => keys.indexOf(key) < i);
  if (repeated) throw fault(`${repeated} is given twice`);
  return { solver: text.slice(0, start).trim(), axes };
}
