import type { Table } from "./table.js";

export interface Plot {
  /** A file name. */
  readonly id: string;
  readonly title: string;
  readonly caption: string;
  readonly svg: string;
  /** The same, drawn for one column of a journal's page. */
  forPrint?(): string;
  /** What the page shows in its place on a narrow screen. */
  readonly narrow?: string;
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
  /** The terms that a reader without the manual needs. */
  readonly key?: Document["facts"];
  /** Tells its tables' labels from those of other documents, which a paper may also take in. */
  readonly stamp?: string;
  readonly facts: readonly (readonly [label: string, value: string])[];
  readonly tables: readonly Table[];
  readonly plots: readonly Plot[];
}

export const FACTS_TITLE = "How it was measured";
