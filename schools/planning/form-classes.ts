// The admin classes that a school's plan starts from: its own, or new ones.
import { classCauses } from "../../instances/checker/causes.js";
import { checkClasses } from "../../instances/checker/check.js";
import { adminRooms, type Instance, withClasses } from "../../instances/problem/instance.js";
import { POLICIES, type Policy } from "../../instances/problem/policies.js";
import { forStageOne, relaxedOf, withFreeSections } from "../../instances/problem/whole.js";
import { type ClassesResult, solveAdmin } from "../../run/classes.js";
import { type JointResult, solveJoint } from "../../run/joint.js";
import type { SolveOptions } from "../../run/solve.js";
import { quote } from "../../support/errors.js";
import { plural, type Say } from "../../support/wording.js";
import { placeLateJoiners } from "../reading/late-joiners.js";
import { type ClassSizes, leastMoving, narrowed } from "./class-sizes.js";
import { constructClasses } from "./construction.js";

/** Regrouping gains little after this long, and its best grouping so far is kept. */
const REGROUPING_SECONDS = 40;
const ESTIMATE_SECONDS = 5;

export interface GroupingOptions extends SolveOptions {
  /** Form new classes even where the school has its own. */
  readonly regroup: boolean;
  readonly policy?: Policy;
  /** False keeps every section in its slot. */
  readonly freeSections?: boolean;
}

/** Under fewest-moves, `bound` is on the objective of any classes. */
export type Grouping = Pick<ClassesResult, "status" | "bound" | "errors" | "cpuSeconds" | "instance">;

export async function newClasses(
  given: Instance,
  sizes: ClassSizes | null,
  options: GroupingOptions,
  say: Say,
  assume: (assumption: string) => void,
): Promise<Grouping> {
  const { policy = "most-fixed", seed = 1, effort, memoryLimit, timeLimit = REGROUPING_SECONDS } = options;
  const { chinese } = POLICIES[policy];
  assume(
    say(
      `New admin classes are formed by ${policy} (${chinese}; --policy).`,
      `按“${chinese}”重新编排行政班（--policy ${policy}）。`,
    ),
  );
  const byPolicy = async (posed: Instance, solver: string, by = policy): Promise<Grouping> =>
    orConstructed(await solveAdmin(posed, { ...options, policy: by, solver, timeLimit }), posed, by, say, assume);
  const joint =
    policy === "fewest-moves"
      ? orConstructed(
          await jointClasses(given, options.freeSections !== false, {
            seed,
            effort,
            memoryLimit,
            timeLimit,
            lang: options.lang,
          }),
          given,
          policy,
          say,
          assume,
        )
      : null;
  if (!sizes || (joint && !joint.instance)) return joint ?? byPolicy(given, "lookahead");

  const posed = narrowed(given, sizes);
  if (joint && checkClasses({ ...posed, students: joint.instance!.students }).valid) return joint;
  const found = await byPolicy(posed, "mip", joint ? "most-fixed" : policy);
  const flags = "--min-class-size, --max-class-size";
  const [range, isUsual] = [`${sizes.min}–${sizes.max}`, !sizes.isStated];
  if (!found.instance) {
    const wider = isUsual ? await byPolicy(given, "lookahead") : found;
    if (wider.instance)
      assume(
        say(
          `No such classes have ${range} students each, so they may have any size that a section may (${flags}).`,
          `每班 ${range} 人时无法这样编班，因此班额只受教学班人数范围的限制（${flags}）。`,
        ),
      );
    return wider;
  }
  if (isUsual) assume(say(`A class has ${range} students (${flags}).`, `每个行政班 ${range} 人（${flags}）。`));
  const { students } = leastMoving(
    { ...forStageOne(given), students: found.instance.students },
    sizes,
    policy,
    seed,
    timeLimit,
  );
  return { ...(joint ?? found), instance: { ...given, students } };
}

function orConstructed(
  found: Grouping,
  given: Instance,
  policy: Policy,
  say: Say,
  assume: (assumption: string) => void,
): Grouping {
  const isOpen = found.status === "unknown" && classCauses(given).length === 0;
  const classes = isOpen ? constructClasses(given, POLICIES[policy].leastFixed) : null;
  if (!classes) return found;
  assume(
    say(
      "Time ran out before the search found classes, so a simple rule formed them; a longer --time-limit gives better ones.",
      "搜索未能在限定时间内编出行政班，已改用简单规则编班；延长 --time-limit 可得到更好的结果。",
    ),
  );
  return { ...found, status: "feasible", instance: withClasses(given, classes) };
}

async function jointClasses(given: Instance, mayFree: boolean, options: SolveOptions): Promise<Grouping> {
  const solve = (posed: Instance): Promise<JointResult> => solveJoint(posed, options, { warmUp: false });
  let result = await solve(withFreeSections(given, false));
  // Free sections may yet give a plan. The joint problem does not know them, so it gets teachers enough instead.
  if (result.status === "infeasible" && mayFree) result = await solve(relaxedOf(withFreeSections(given)));
  const { causes = [], cures = [] } = result.diagnosis ?? {};
  const instance = result.instance && { ...given, students: result.instance.students };
  return { ...result, instance, errors: [...result.errors, ...causes, ...cures.map(({ text }) => text)] };
}

export function ownClasses(given: Instance, say: Say, assume: (assumption: string) => void): Instance {
  const homeless = given.students.filter((student) => student.class === undefined).length;
  assume(
    say(
      "The school's own admin classes are kept (--regroup forms new ones).",
      "保留学校现有的行政班（--regroup 可重新编班）。",
    ),
  );
  if (homeless > 0)
    assume(
      say(
        `${plural(homeless, "student")} without a class joined the classes that best match their subjects.`,
        `${homeless} 名没有班级的学生已编入选科最相近的班。`,
      ),
    );
  const instance = placeLateJoiners(given);
  const { classes } = checkClasses(instance);
  adminRooms(instance).forEach(({ id, min, max }, i) => {
    const { size } = classes[i];
    if (size < min || size > max)
      assume(
        say(
          `Kept as it is: class ${quote(id)} has ${size} students, outside ${min}–${max}.`,
          `班级 ${quote(id)} 有 ${size} 人，不在 ${min}–${max} 之内，仍照原样保留。`,
        ),
      );
  });
  return instance;
}

/** The objective of a plan with new classes, by a search of about a second; null if that finds none. */
export async function objectiveIfRegrouped(instance: Instance, { seed }: SolveOptions): Promise<number | null> {
  if (classCauses(instance).length > 0 || instance.version > 3) return null;
  return (await solveJoint(instance, { solver: "vns", seed, timeLimit: ESTIMATE_SECONDS }, { warmUp: false }))
    .objective;
}
