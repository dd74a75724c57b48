import { paperVns } from "../heuristics/paper/vns.js";
import type { SearchOptions } from "../heuristics/search.js";
import { tidy } from "../heuristics/vns/tidy.js";
import { vns } from "../heuristics/vns/vns.js";
import { countingCauses } from "../instances/causes.js";
import type { Instance } from "../instances/instance.js";
import { seededRandom } from "../instances/random.js";
import { type School, schoolOf } from "../instances/school.js";
import { seatStudents } from "../instances/seating.js";
import type { SolveContext, Solver } from "./solver.js";

/** Seating the students, which every plan passes through, is the paper's final polish too: see cell-seating.ts. */
export const vnsPaper: Solver = {
  kind: "heuristic",
  solve(instance, context) {
    const school = schoolOf(instance);
    const found = paperVns(school, searchOptions(instance, school, context));
    return { solution: found && seatStudents(instance, school, found) };
  },
};

export const vnsBest: Solver = {
  kind: "heuristic",
  solve(instance, context) {
    if (countingCauses(instance).length > 0) return { solution: null, infeasible: true };
    const school = schoolOf(instance);
    const options = searchOptions(instance, school, context);
    const found = vns(school, options);
    return { solution: found && seatStudents(instance, school, tidy(school, found, options)) };
  },
};

export function searchOptions(instance: Instance, school: School, context: SolveContext): SearchOptions {
  return {
    random: seededRandom("search", context.seed),
    effort: context.effort ?? 1,
    without: context.without ?? [],
    shouldStop: () => context.secondsLeft() <= 0,
    onImprovement: (timetable) => context.reportIncumbent(seatStudents(instance, school, timetable)),
  };
}
