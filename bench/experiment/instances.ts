import type { Problem, ProblemName } from "../../instances/checker/problems.js";
import { parseInstance, readInstance } from "../../instances/formats/instance-format.js";
import type { GenerateOptions } from "../../instances/generator/options.js";
import { instanceOf } from "../../instances/library/entry.js";
import { entriesOf, noteWithdrawn } from "../../instances/library/library.js";
import { anonymous } from "../../instances/problem/anonymous.js";
import type { Instance } from "../../instances/problem/instance.js";
import { generate } from "../../solvers/random-instance.js";
import { digest } from "../../support/digest.js";
import { heartbeat } from "../../support/heartbeat.js";

/** Of the problem alone: renaming an instance or reformatting its file changes nothing. */
export function instanceHash(instance: Instance): string {
  return digest(anonymous(instance));
}

/** The problem that is asked for or, failing that, the suite's own. */
export function chooseProblem({ problem, suite }: { problem?: ProblemName; suite?: string }): ProblemName {
  return problem ?? (suite === undefined ? undefined : entriesOf(suite)[0]?.problem) ?? "teaching";
}

/** The user's instances, the generated ones and then the suite's, each under a name of its own. */
export async function gatherInstances(
  { pose }: Problem,
  given: readonly (Instance | string)[],
  suite: string | null,
  generated: readonly GenerateOptions[] = [],
  notify: (notice: string) => void = () => {},
): Promise<(Instance & { name: string })[]> {
  const instances = given.map((entry, i) => {
    const instance = typeof entry === "string" ? readInstance(entry) : parseInstance(entry, `instances[${i}]`);
    return pose(instance, typeof entry === "string" ? entry : `instances[${i}]`);
  });
  const beat = heartbeat(notify);
  for (const [i, options] of generated.entries()) {
    const doing = `Generating instance ${i + 1} of ${generated.length}, ${options.name}`;
    beat(doing);
    instances.push(pose(await generate(options, (step) => beat(`${doing}: ${step}`)), "generate"));
  }
  if (suite !== null) noteWithdrawn(suite, notify);
  if (suite !== null) instances.push(...entriesOf(suite).map((entry) => pose(instanceOf(entry), `the ${suite} suite`)));
  const taken = new Set<string>();
  return instances.map((instance) => {
    const wanted = instance.name || "instance";
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} (${copy})`;
    taken.add(name);
    return { ...instance, name };
  });
}
