// Admin classes chosen with stage 2 in view. Many groupings fix the most subjects; this seeks the one that moves fewest.
import { classIdsOf } from "../../core/classes.js";
import { indexInstance } from "../../core/indexed-instance.js";
import { jointCauses } from "../../instances/checker/causes.js";
import { withClasses } from "../../instances/problem/instance.js";
import { POLICIES } from "../../instances/problem/policies.js";
import { forStageOne } from "../../instances/problem/whole.js";
import { loadBackend } from "../../models/backends/index.js";
import { proofIn } from "../interface/formulation.js";
import type { LocalContext } from "../interface/in-process.js";
import { searchSettings } from "../interface/search-settings.js";
import type { SolveAdmin } from "../interface/solver.js";
import { optimise } from "../joint/exact.js";
import { policyModel } from "./policy.js";

/** Of the joint proof. It counts work, so that the same instance gets the same classes unless the clock runs out first. */
const MOST_WORK = 5e6;
/** The proof is seldom finished beyond `3+1+2`, so the search before it gets longer. */
const SEARCH_EFFORT = 5;

export const lookahead: SolveAdmin = async (given, context: LocalContext<readonly string[]>) => {
  const instance = forStageOne(given);
  const { secondsLeft, seed } = context;
  const posed = await policyModel(instance, context.policy, context);
  if (!posed) return { solution: null };
  const { model, decode } = posed.formulation;
  const answer = await (await loadBackend(context.backend))(model, { secondsLeft, seed });
  const { values, bound = null, infeasible } = { values: answer.values, ...proofIn(answer, context) };
  if (!values) return { solution: null, bound, infeasible };
  const first = decode(values);
  context.reportIncumbent(first);
  if (bound !== null) context.reportBound(bound);
  // Where no classes have a plan, there is nothing to choose by.
  if (jointCauses(instance).length > 0) return { solution: first, bound };

  const settings = searchSettings(context);
  const { best } = await optimise(
    indexInstance(instance),
    {
      ...settings,
      effort: SEARCH_EFFORT * settings.effort,
      target: {
        leastFixed: POLICIES[context.policy ?? "most-fixed"].leastFixed,
        fixedSubjects: Math.round(model.objectiveAt(values)),
        threeSubjectClasses: posed.threeSubjectClasses,
      },
      // The instance's own classes count if they are as good in stage 1 as any, so that regrouping does them no harm.
      starts: [instance, withClasses(instance, first)].map(indexInstance),
      onImprovement: (found) => context.reportIncumbent(classIdsOf(instance, found.indexed)),
    },
    { secondsLeft },
    MOST_WORK * settings.effort,
  );
  return { solution: best ? classIdsOf(instance, best.indexed) : first, bound };
};
