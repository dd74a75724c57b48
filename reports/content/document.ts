import type { Table } from "./table.js";

export interface Plot {
  /** A file name. */
  readonly id: string;
  readonly title: string;
  readonly caption: string;
  readonly svg: string;
  /** Shown only on request in the page. */
  readonly folded?: boolean;
}

/** A report that belongs to no format. */
export interface Document {
  readonly title: string;
  readonly language?: "en" | "zh";
  /** What a reader must know before trusting any figure. */
  readonly warnings: readonly string[];
  /** A page that opens with these has a list of its tables after its plots, and its facts at the end. */
  readonly findings?: readonly string[];
  readonly facts: readonly (readonly [label: string, value: string])[];
  readonly tables: readonly Table[];
  readonly plots: readonly Plot[];
}

export const FACTS_TITLE = "How it was measured";
