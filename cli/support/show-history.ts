import { dirname } from "node:path";
import type { Change } from "../../bench/tracking/changes.js";
import type { HistoryEntry } from "../../bench/tracking/history.js";
import { writeWhole } from "../../support/files.js";
import { note, print } from "./output.js";

interface Show {
  readonly out?: string;
  readonly json?: boolean;
  readonly markdown?: string;
  /** The one track that is printed. */
  readonly only?: Pick<HistoryEntry, "machine" | "workload">;
}

/** Writes the history's report and, unless JSON is wanted, prints its tables and its changes. */
export async function showHistory(
  path: string,
  { out = dirname(path), json, markdown, only }: Show,
): Promise<{ entries: HistoryEntry[]; changes: Change[] }> {
  const { readHistory } = await import("../../bench/tracking/history.js");
  const { tracksOf } = await import("../../bench/tracking/tracks.js");
  const { historyDocument, historyFindings, historyTables, judged, writeHistoryReport } =
    await import("../../reports/tracking/history-report.js");
  const { tableToText } = await import("../../reports/render/text.js");
  const { toMarkdown } = await import("../../reports/render/markdown.js");
  const entries = readHistory(path, note);
  const tracks = tracksOf(entries, [dirname(path), process.cwd()]).map(judged);
  const shown = tracks.filter(
    ({ entries: [{ machine, workload }] }) => !only || (machine === only.machine && workload === only.workload),
  );
  if (markdown) writeWhole(markdown, toMarkdown(historyDocument(shown)));
  if (!json && shown.length > 0)
    print(...shown.flatMap(historyTables).map(tableToText), historyFindings(shown).join("\n"));
  if (entries.length > 0) note(`Report: ${writeHistoryReport(out, tracks)}`);
  return { entries, changes: tracks.flatMap(({ changes }) => changes) };
}
