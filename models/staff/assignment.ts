// Which teacher takes which section (师生匹配). It is a flow, from teachers through their slots to sections, so its LP is whole.
import { groupBy, range } from "../../instances/support/arrays.js";
import { type Formulation, LinearModel, type Term, times } from "../linear/linear-model.js";

/** A section that needs a teacher. */
export interface Post {
  /** Nobody takes two posts with the same. */
  readonly time: string;
  /** Whether it counts towards a teacher's most sections. */
  readonly isCapped: boolean;
  /** Those who may take it, each with what that would gain towards every goal, the most important first. */
  readonly candidates: readonly { readonly teacher: number; readonly gains: readonly number[] }[];
}

export interface AssignmentFormulation extends Formulation<(number | null)[]> {
  /** To be maximised in this order: the posts filled, the candidates' gains, and minus the sum of squared loads. */
  readonly goals: readonly (readonly Term[])[];
}

/** @param mostSections by teacher. */
export function assignmentModel(posts: readonly Post[], mostSections: readonly number[]): AssignmentFormulation {
  const model = new LinearModel("max");
  const choices = posts.map((post, p) =>
    post.candidates.map((candidate) => ({
      ...candidate,
      post,
      column: model.addColumn(`x_${p}_${candidate.teacher}`, { upper: 1 }),
    })),
  );
  const total = (some: readonly { column: number }[]): Term[] => some.map(({ column }) => [1, column]);
  for (const own of choices) model.addRow("post", total(own), "<=", 1);

  const evenness = [...groupBy(choices.flat(), ({ teacher }) => teacher)].flatMap(([teacher, own]) => {
    const byTime = [...groupBy(own, ({ post }) => post.time).values()];
    for (const atOnce of byTime) model.addRow("once", total(atOnce), "<=", 1);
    model.addRow(
      "load",
      total(own.filter(({ post }) => post.isCapped)),
      "<=",
      Math.min(mostSections[teacher], own.length),
    );
    // The n-th section adds 2n − 1 to the square.
    const steps = range(byTime.length).map((n) => model.addColumn(`y_${teacher}_${n}`, { upper: 1 }));
    model.addRow("steps", [...total(own), ...times(-1, steps)], "=", 0);
    return steps.map((column, n): Term => [-(2 * n + 1), column]);
  });
  const all = choices.flat();
  const gains = range(all[0]?.gains.length ?? 0).map((goal) =>
    all.map(({ gains: own, column }): Term => [own[goal], column]),
  );
  return {
    model,
    goals: [total(all), ...gains, evenness],
    decode: (values) => choices.map((own) => own.find(({ column }) => values[column] > 0.5)?.teacher ?? null),
  };
}
