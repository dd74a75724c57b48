import { adminRooms, type Instance, SLOT_COUNT } from "../../instances/problem/instance.js";
import { POLICIES, type Policy } from "../../instances/problem/policies.js";
import { groupedAdminModel, type GroupedAdminModel, perClass } from "../../models/admin/grouped.js";
import type { MipRequest } from "../../models/backends/backend.js";
import { type BackendName, loadBackend } from "../../models/backends/index.js";
import type { Term } from "../../models/linear/linear-model.js";
import type { Say } from "../../support/wording.js";

type Request = MipRequest & { readonly backend?: BackendName };

/** The model that maximises fixed subjects within a policy. Null if time ran out while settling 优先三科成班's first goal. */
export async function policyModel(
  instance: Instance,
  policy: Policy = "most-fixed",
  request: Request,
): Promise<{ formulation: GroupedAdminModel; threeSubjectClasses: number } | null> {
  const formulation = groupedAdminModel(instance, POLICIES[policy]);
  const threeSubjectClasses = policy === "three-first" ? await mostClassesFixing(instance, SLOT_COUNT, request) : 0;
  if (threeSubjectClasses === null) return null;
  if (threeSubjectClasses > 0)
    formulation.model.addRow("three", classesFixing(formulation, SLOT_COUNT), ">=", threeSubjectClasses);
  return { formulation, threeSubjectClasses };
}

/** Why no grouping meets a policy, given that the students do fit the classes. */
export async function explainPolicy(instance: Instance, policy: Policy, request: Request, say: Say): Promise<string> {
  const { chinese, leastFixed } = POLICIES[policy];
  const most = await mostClassesFixing(instance, leastFixed, request);
  const rule = `${chinese} (${policy}) cannot be met: it asks every class to fix at least ${leastFixed === 1 ? "one subject" : "two subjects"}`;
  const reach = most === null ? "" : `, and at most ${most} of the ${adminRooms(instance).length} classes can`;
  return say(
    `${rule}${reach}. More classes, a wider size range or a looser policy may help.`,
    `无法做到${chinese}（${policy}）：它要求每个班至少固定 ${leastFixed} 门科目${most === null ? "" : `，而 ${adminRooms(instance).length} 个班中最多只有 ${most} 个能做到`}。可增加班数、放宽人数范围，或改用较宽松的编班方式。`,
  );
}

function classesFixing({ kinds }: GroupedAdminModel, subjects: number): Term[] {
  return perClass(kinds, ({ fixed }) => (fixed.length >= subjects ? 1 : 0));
}

/** Proven, or null. An instance whose students do not fit its classes has 0. */
async function mostClassesFixing(instance: Instance, subjects: number, request: Request): Promise<number | null> {
  const formulation = groupedAdminModel(instance);
  const { model } = formulation;
  for (const [counts, variable] of classesFixing(formulation, subjects)) model.cost[variable] = counts;
  const { bound, infeasible, stopped } = await (
    await loadBackend(request.backend)
  )(model, { secondsLeft: request.secondsLeft, seed: request.seed });
  if (infeasible) return 0;
  return stopped ? null : bound;
}
