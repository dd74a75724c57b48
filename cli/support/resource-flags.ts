import { RANGES } from "../../instances/problem/limits.js";
import { canonicalName } from "../../schools/reading/tables/subject-names.js";
import { type Flag, numeric, pairsOf, parseNumber, repeatable } from "./flags.js";

export function countsBySubject(name: string, describe: string, range = RANGES.teachers): Flag<Record<string, number>> {
  return repeatable(`${describe}, such as physics=5,chemistry=4`, (values) =>
    Object.fromEntries(
      pairsOf(name, values, "physics=5").map(([subject, count]) => [
        canonicalName(subject),
        parseNumber(name, count, range),
      ]),
    ),
  );
}

/** What `generate`, `import` and `plan` let a user say of the school. */
export const RESOURCE_FLAGS = {
  classes: numeric("classes", RANGES.classes, "Number of admin classes (default: one for about 48 students)"),
  "extra-rooms": numeric(
    "extra-rooms",
    RANGES.extraRooms,
    "Rooms that are home to no class (default 2, or as many as a plan needs)",
  ),
  "min-size": numeric("min-size", RANGES.seats, "Smallest section without shortfall (default: 71% of the mean class)"),
  "max-size": numeric("max-size", RANGES.maxSize, "Seats in a room (default: 118% of the mean class)"),
  teachers: countsBySubject("teachers", "Teachers by subject"),
  "shortfall-weight": numeric(
    "shortfall-weight",
    RANGES.shortfallWeight,
    "Cost of a seat below the minimum size, in moves (default 5)",
  ),
};
