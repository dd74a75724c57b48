// Micro-benchmarks of the code that solvers spend their time in, on one fixed instance of 900 students.
import { Bench } from "tinybench";
import { indexInstance } from "../../core/indexed-instance.js";
import { construct } from "../../heuristics/paper/construct.js";
import { NEIGHBOURHOODS } from "../../heuristics/paper/neighbourhoods.js";
import { penalisedLedger } from "../../heuristics/paper/vns.js";
import { Evaluator } from "../../heuristics/vns/evaluator.js";
import { Layout } from "../../heuristics/vns/layout.js";
import { drawInstance } from "../../instances/generator/draw.js";
import { groupedModel } from "../../models/teaching/grouped.js";
import { paperModel } from "../../models/teaching/paper.js";
import { generate } from "../../solvers/random-instance.js";
import { seededRandom } from "../../support/random.js";

export interface KernelTime {
  readonly name: string;
  /** The median wall time of one call. */
  readonly microseconds: number;
  /** The relative margin of error of the mean, as a fraction. */
  readonly margin: number;
  readonly samples: number;
}

export async function measureKernels(millisecondsEach = 400): Promise<KernelTime[]> {
  const options = { students: 900, seed: 1, mode: "6c3" } as const;
  const instance = await generate(options);
  const small = await generate({ students: 90, seed: 1 });
  const indexed = indexInstance(instance);
  const random = seededRandom("kernels");
  const start = construct(indexed, random);
  const ledger = penalisedLedger(indexed);
  ledger.load(start);
  const layout = new Layout(indexed, random);
  layout.load(start.offerings);
  const evaluator = new Evaluator(layout, random);
  evaluator.setPenalties(10, 0);
  const classes = instance.students.map((student) => student.class!);

  // By default tinybench swallows a task's errors and reports no result.
  const bench = new Bench({
    time: millisecondsEach,
    warmupTime: millisecondsEach / 2,
    iterations: 5,
    warmupIterations: 2,
    throws: true,
  });
  let checksum = 0;
  bench
    .add("scan N1-N4", () => NEIGHBOURHOODS.forEach(({ scan }) => scan(ledger, (delta) => (checksum += delta))))
    .add("order LP", () => (checksum += evaluator.restart()))
    .add("build grouped model", () => groupedModel(instance))
    .add("build per-student model (90 students)", () => paperModel(small))
    .add("generate (without HiGHS)", () =>
      drawInstance(options, { formClasses: async () => classes, makeFeasible: async (made) => made }),
    );
  await bench.run();
  if (Number.isNaN(checksum)) throw new Error("a kernel computed NaN");

  return bench.tasks.map(({ name, result }) => {
    if (result.state !== "completed") throw new Error(`the kernel "${name}" did not complete`);
    return {
      name,
      microseconds: result.latency.p50 * 1000,
      margin: result.latency.rme / 100,
      samples: result.latency.samplesCount,
    };
  });
}
