// How often a history shows a change that is not there, and finds one that is, under the noise of docs/studies/noise.csv.
import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { changesIn } from "../dist/bench/tracking/changes.js";
import { tracksOf } from "../dist/bench/tracking/tracks.js";
import { groupBy, range } from "../dist/support/arrays.js";
import { randomInt, seededRandom } from "../dist/support/random.js";

const [COMMITS, STEP] = [50, 1.3];
/** Commits are drawn in runs of this many, so that the machine's slow spells stay whole. */
const BLOCK = 10;

export function ratesOf({ withReference, histories = 400, seed = "reported" }) {
  const rows = parse(readFileSync("docs/studies/noise.csv"), { columns: true, comment: "#", cast: true });
  const [measured, random] = [[...groupBy(rows, ({ commit }) => commit).values()], seededRandom("histories", seed)];
  const changesWith = (stepAt) => {
    const starts = range(COMMITS / BLOCK).map(() => randomInt(random, measured.length - BLOCK + 1));
    const history = starts
      .flatMap((start) => measured.slice(start, start + BLOCK))
      .map((own, depth) => ({
        ...{ commit: String(depth), depth, dirty: false, label: "", machine: "", workload: "" },
        results: own.map(({ seconds, referenceSeconds }, i) => ({
          ...{ instance: String(i), instanceHash: String(i), solver: "", status: "feasible" },
          ...(withReference && { referenceSeconds }),
          runs: [{ objective: 1, cpuSeconds: seconds * (depth >= stepAt ? STEP : 1) }],
        })),
      }));
    return changesIn(tracksOf(history)[0]);
  };
  const share = (holds) => range(histories).filter(holds).length / histories;
  return {
    falseAlarms: share(() => changesWith(Infinity).length > 0),
    found: share(() => {
      // Anywhere with two commits on each side.
      const at = 2 + randomInt(random, COMMITS - 3);
      return changesWith(at).some(({ commit, direction }) => commit === String(at) && direction === "worse");
    }),
  };
}
