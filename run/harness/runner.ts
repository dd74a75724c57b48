// The one rule for all solvers' clocks. Loading and warming up are paid once for each process and shown apart; with
// `cold`, every run gets a new process and pays for everything itself.
import { anonymous } from "../../instances/problem/anonymous.js";
import type { Instance, Plan } from "../../instances/problem/instance.js";
import { SETTING_NAMES, type SettingName } from "../../solvers/interface/solver.js";
import type { Stage } from "../../solvers/registry.js";
import type { Ending, Job, JobSettings, Parameters, Progress, Target } from "../worker/protocol.js";
import { WARM_UP, warmUpInstances } from "./warm-up.js";
import type { WorkerProcess } from "./worker-process.js";
import type { Workers } from "./workers.js";

const GRACE_SECONDS = 0.25;

export interface Contestant {
  readonly stage: Stage;
  readonly target: Target;
  readonly settings: JobSettings;
  readonly parameters?: Parameters;
  /** The CPU time that building a program took. */
  readonly buildSeconds?: number;
  readonly folder?: string;
  readonly isModel?: boolean;
  /** The files of a user's solver. */
  readonly source?: object | null;
  readonly cold: boolean;
  /** False where nobody will compare the times. Default true. */
  readonly warmUp?: boolean;
}

export interface RunRequest {
  readonly instance: Instance;
  readonly seed: number;
  /** Wall-clock seconds. */
  readonly timeLimit: number;
  readonly minFixed?: number;
  /** A valid plan. It counts as the run's first. */
  readonly start?: Plan;
  /** In MB. */
  readonly memoryLimit?: number;
  /** Whether a back end is to write its log. */
  readonly keepsLog?: boolean;
  readonly errand?: Job["errand"];
}

/** Makes one solver's runs, in one process for as long as that stays usable. */
export class Runner {
  /** The one-off CPU time of the process that made the last run, and of all so far. */
  setupSeconds: number;
  totalSetupSeconds: number;
  private worker: WorkerProcess | null = null;
  /** A solver that fails on the warm-up, or leaves something running, goes without. */
  private warms: boolean;

  constructor(
    private readonly workers: Workers,
    readonly contestant: Contestant,
  ) {
    this.warms = contestant.warmUp ?? true;
    this.setupSeconds = this.totalSetupSeconds = contestant.buildSeconds ?? 0;
  }

  async run({ instance, ...request }: RunRequest, onProgress: (progress: Progress) => void): Promise<Ending> {
    const { cold, stage, target, settings, parameters, folder } = this.contestant;
    const worker = cold ? this.workers.start() : this.worker?.usable ? this.worker : await this.setUp();
    if (typeof worker === "string")
      return { type: "failure", message: worker, usage: { cpuSeconds: 0, wallSeconds: 0, peakMemoryMb: 0 } };
    this.worker = worker;
    const ending = await worker.run(
      {
        stage,
        target,
        settings,
        parameters,
        folder,
        ...request,
        instance: anonymous(instance),
        graceSeconds: GRACE_SECONDS,
      },
      onProgress,
    );
    if (cold) await worker.retire();
    return ending;
  }

  /** The settings that the last run may have depended on. */
  get settingsRead(): SettingName[] {
    return SETTING_NAMES.filter((setting) => this.worker?.settingsRead.has(setting) ?? true);
  }

  async close(): Promise<void> {
    await this.worker?.retire();
  }

  private async setUp(): Promise<WorkerProcess | string> {
    const { stage, target, settings, parameters, folder, warmUp } = this.contestant;
    // A program starts afresh for every run, and pays for that.
    if (typeof target !== "string") return this.workers.start();
    const worker = await this.workers.load(stage, target, settings, warmUp);
    if (typeof worker === "string") return worker;
    for (const instance of this.warms ? await warmUpInstances(stage) : []) {
      await worker.run({
        stage,
        target,
        settings,
        parameters,
        folder,
        instance: anonymous(instance),
        seed: 0,
        ...WARM_UP,
      });
      if (worker.usable) continue;
      this.warms = false;
      return this.setUp();
    }
    this.setupSeconds = worker.spentSeconds;
    this.totalSetupSeconds += worker.spentSeconds;
    return worker;
  }
}
