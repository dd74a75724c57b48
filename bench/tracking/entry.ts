// One line of a history, whether its commit ran from the working tree or from a build apart.
import { contentOf } from "../../instances/formats/plain-format.js";
import { holds } from "../../instances/library/entry.js";
import { entriesOf, isOurs, recognise, suiteLabel } from "../../instances/library/library.js";
import type { Instance } from "../../instances/problem/instance.js";
import { shortfallWeightOf } from "../../instances/problem/weight.js";
import { verdictOf } from "../../run/harness/verdict.js";
import { git, isShallow } from "../../run/provenance/git.js";
import { describeMachine, type Provenance } from "../../run/provenance/provenance.js";
import { digest } from "../../support/digest.js";
import { InputError } from "../../support/errors.js";
import type { RunRecord } from "../experiment/formats.js";
import { instanceHash } from "../experiment/instances.js";
import type { Terms } from "../experiment/terms.js";
import type { HistoryEntry } from "./history.js";

export type Measured = Pick<
  RunRecord,
  "status" | "objective" | "bound" | "cpuSeconds" | "timedOut" | "error" | "tooLarge"
>;

export function describeCommit(
  top: string,
  revision: string,
): Pick<HistoryEntry, "commit" | "subject" | "committedAt" | "parent" | "depth"> {
  const [commit, committedAt, parents, subject = ""] =
    git(top, "log", "-1", "--format=%H%n%cI%n%P%n%s", revision, "--")?.split("\n") ?? [];
  if (!commit) throw new InputError(`${top}: the repository has no commit to track yet`);
  const depth = isShallow(top) ? undefined : Number(git(top, "rev-list", "--count", commit));
  return { commit, subject, committedAt, parent: parents?.split(" ")[0] || undefined, depth };
}

/** What the entries of one line in a plot have in common. */
export function workloadOf(
  { given, suite, seed, runs, exactRuns, cold, memoryLimit, settings }: Terms,
  instances: readonly (Instance & { name: string })[],
  provenance: Provenance,
  machine = describeMachine(provenance),
): Pick<HistoryEntry, "machine" | "label" | "workload" | "settings" | "provenance"> {
  const [hashes, { timeLimit, timeLimits = {} }] = [instances.map(instanceHash), given];
  const limits = [timeLimit ?? "default", ...Object.entries(timeLimits).map((entry) => entry.join("="))].join();
  const flags = {
    instances: digest(hashes).slice(0, 6),
    seed,
    runs,
    "exact-runs": exactRuns,
    cold,
    "time-limit": limits,
    "memory-limit": memoryLimit,
    ...settings,
  };
  return {
    machine,
    label: suite ? suiteLabel(suite) : instances.map(({ name }) => name).join(", "),
    workload: digest(
      // Entries of release 0.1 paid for compiling, so their times must not share a plot with these.
      "set-up apart",
      ...[hashes, seed, runs, cold, settings, timeLimit, given.timeLimits],
      ...(memoryLimit === undefined ? [] : [memoryLimit]),
      ...(exactRuns > 1 ? [{ exactRuns }] : []),
    ),
    settings: Object.fromEntries(
      Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : [[flag, String(value)]])),
    ),
    provenance,
  };
}

export function resultOf(
  { suite }: Terms,
  instance: Instance & { name: string },
  solver: string,
  runs: readonly Measured[],
): HistoryEntry["results"][number] {
  const { status, bound } = verdictOf(runs.map((run) => ({ ...run, solver })));
  const content = contentOf(instance);
  const own = (suite && !isOurs(suite) ? entriesOf(suite) : []).find((entry) =>
    holds(entry, content, shortfallWeightOf(instance)),
  );
  return {
    instance: instance.name,
    instanceHash: instanceHash(instance),
    solver,
    status,
    bound,
    bestKnown: own?.best ?? recognise(instance)?.best ?? undefined,
    runs: runs.map(({ objective, cpuSeconds, timedOut, error, tooLarge }) => ({
      objective,
      cpuSeconds,
      timedOut,
      failed: error !== null,
      ...(tooLarge && { tooLarge }),
    })),
  };
}
