// What is done for a model's run after its clock has stopped: its relaxation is solved, and its proof is challenged.
import { type Instance, type Plan, TOLERANCE } from "../../instances/problem/instance.js";
import { hasOptions } from "../../models/backends/options.js";
import { quote } from "../../support/errors.js";
import { addStats, type Judged } from "./judge.js";
import { type Contestant, Runner, type RunRequest } from "./runner.js";
import { runProblem } from "./stages.js";
import type { Workers } from "./workers.js";

/** Each step gets the run's own limit, but within these. */
const SECONDS = { least: 2, most: 30 };

export class Audit {
  private readonly errands: Runner;
  private readonly rival: Runner;
  /** None of it depends on a run's seed. */
  private known?: {
    instance: Instance;
    minFixed?: number;
    stats?: Map<string, number>;
    best?: Judged<Plan>;
    row?: string;
  };

  /** @param spare the solver's own runner, if no run of that will be timed again. Errands would otherwise swell its memory. */
  constructor(
    workers: Workers,
    private readonly contestant: Contestant,
    spare?: Runner,
  ) {
    const [{ stage }, untimed] = [contestant, { cold: false, warmUp: false }];
    this.errands = spare ?? new Runner(workers, { ...contestant, ...untimed });
    this.rival = new Runner(workers, { stage, target: stage === "admin" ? "mip" : "exact", settings: {}, ...untimed });
  }

  async review<Solution>(
    run: Judged<Solution>,
    { instance, minFixed, timeLimit }: RunRequest,
  ): Promise<Judged<Solution>> {
    const { isModel, source, parameters, stage } = this.contestant;
    if (!isModel || (run.error !== null && !run.invalid)) return run;
    const request = {
      instance,
      minFixed,
      seed: 1,
      timeLimit: Math.max(SECONDS.least, Math.min(SECONDS.most, timeLimit)),
    };
    if (this.known?.instance !== instance || this.known.minFixed !== minFixed) this.known = { instance, minFixed };
    const { known } = this;
    known.stats ??= await this.relax(request);
    run = { ...run, stats: { ...Object.fromEntries(known.stats), ...run.stats } };

    const hasClaim = run.invalid || run.bound !== null || run.status === "infeasible";
    // A user's cut can lose the optimum, and so might an option that we do not know of.
    if (!hasClaim || !(source || hasOptions(parameters))) return run;
    const { objective, solution } = (known.best ??= await runProblem(this.rival, request));
    const sign = stage === "admin" ? -1 : 1;
    if (objective === null || (run.bound !== null && sign * (run.bound - objective) <= TOLERANCE)) return run;
    const row = source && (known.row ??= await this.blame({ ...request, start: solution! }));
    const blamed = (plan: string): string => (row ? `; the row ${quote(row)} excludes ${plan}` : "");
    // A solution may decode to a plan that the model has lost, and so refute its own bound.
    if (run.invalid) return { ...run, error: run.error + blamed(`a checked plan of ${objective}`) };
    const claim =
      run.bound === null
        ? "that no plan exists"
        : `${run.status === "optimal" ? "an optimum" : "a bound"} of ${run.bound}`;
    const error = `the model loses the optimum: it "proves" ${claim}, but ${this.rival.contestant.target} has a checked plan of ${objective}`;
    const trace = run.trace.map((point) => ({ ...point, bound: null }));
    return {
      ...run,
      status: "error",
      error: error + blamed("that plan"),
      invalid: true,
      timedOut: false,
      bound: null,
      trace,
    };
  }

  async close(): Promise<void> {
    await Promise.all([this.errands.close(), this.rival.close()]);
  }

  private async relax(request: RunRequest): Promise<Map<string, number>> {
    const stats = new Map<string, number>();
    await this.errands.run(
      { ...request, errand: "relax" },
      (told) => told.type === "stats" && addStats(stats, told.stats),
    );
    return stats;
  }

  /** The name of the first row that excludes the start; empty if none is found. */
  private async blame(request: RunRequest): Promise<string> {
    const ending = await this.errands.run({ ...request, errand: "blame" }, () => {});
    return String((ending.type === "answer" && ending.answer.solution) || "");
  }
}
