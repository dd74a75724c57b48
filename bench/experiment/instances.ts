import type { Problem, ProblemName } from "../../instances/checker/problems.js";
import { parseInstance, readInstance } from "../../instances/formats/instance-format.js";
import { generatorOf, isInstanceFile, withGenerator } from "../../instances/generator/factors.js";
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

/** The user's instances, the generated ones and then the suite's, each under a name of its own and with any generator. */
export async function gatherInstances(
  { pose }: Problem,
  given: readonly (Instance | string)[],
  suite: string | null,
  generated: readonly GenerateOptions[] = [],
  notify: (notice: string) => void = () => {},
): Promise<(Instance & { name: string })[]> {
  const instances = given.filter(isInstanceFile).map((entry, i) => {
    if (typeof entry !== "string")
      return withGenerator({ ...pose(parseInstance(entry, `instances[${i}]`), `instances[${i}]`) }, generatorOf(entry));
    const instance = readInstance(entry);
    return withGenerator(pose(instance, entry), generatorOf(instance, entry, notify));
  });
  const beat = heartbeat(notify);
  for (const [i, options] of generated.entries()) {
    const doing = `Generating instance ${i + 1} of ${generated.length}, ${options.name}`;
    beat(doing);
    const instance = await generate(options, (step) => beat(`${doing}: ${step}`));
    instances.push(withGenerator(pose(instance, "generate"), generatorOf(instance)));
  }
  if (suite !== null) noteWithdrawn(suite, notify);
  if (suite !== null) instances.push(...entriesOf(suite).map((entry) => pose(instanceOf(entry), `the ${suite} suite`)));
  const taken = new Set<string>();
  return instances.map((instance) => {
    const wanted = instance.name || "instance";
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} (${copy})`;
    taken.add(name);
    return withGenerator({ ...instance, name }, generatorOf(instance));
  });
}
