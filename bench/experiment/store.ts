// An experiment's folder. Runs and instances are named by content and never overwritten, so any number of shards,
// restarts and changed experiments can share one folder. Only `experiment.json` and the reports are replaced,
// and those together, under a lock.
import { existsSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { problemNamed } from "../../instances/checker/problems.js";
import { readInstance } from "../../instances/formats/instance-format.js";
import { isInDoubt } from "../../instances/library/distrust.js";
import type { Entry } from "../../instances/library/entry.js";
import { entriesOf, writeSuite } from "../../instances/library/library.js";
import { type Instance, TOLERANCE } from "../../instances/problem/instance.js";
import { InputError, quote } from "../../support/errors.js";
import { ensureFolder, fileError, readBytes, writeWhole } from "../../support/files.js";
import { formatJson, readJson } from "../../support/json.js";
import { withLock } from "../../support/lock.js";
import { isRecord, requireVersion, validate, validateStored } from "../../support/validation.js";
import { type Experiment, experimentSchema, type RunRecord, runSchema } from "./formats.js";
import { instanceHash } from "./instances.js";
import { batchesOf, type PlannedRun, storedKeysOf } from "./tasks.js";
import { type View, viewSchema } from "./view.js";

/** An experiment with whatever runs of it exist. */
export interface Results {
  readonly experiment: Experiment;
  /** By hash. */
  readonly instances: ReadonlyMap<string, Instance>;
  /** By the keys of the planned runs. */
  readonly runs: ReadonlyMap<string, RunRecord>;
  /** Absent where all of them were read from a folder. */
  readonly reusedRuns?: number;
  /** The entries of a user's suite, as they stood when the experiment last began. */
  readonly ownSuite?: readonly Entry[];
  /** Whether reports show our solvers' shipped results too. */
  readonly baselines?: boolean;
  /** As it was when the experiment last began, under any flags of this report. */
  readonly view?: View;
}

/** Writes the reports of these results into their folder, and returns what its caller wants of them. */
export type Reporter<T = unknown> = (results: Results) => T;

export class Store {
  constructor(
    readonly folder: string,
    private readonly notify: (notice: string) => void,
  ) {}

  /** Makes this the folder's current experiment, and returns the runs that it already has. */
  async begin(
    { experiment, instances, ownSuite, view = {} }: Omit<Results, "runs">,
    report: Reporter,
  ): Promise<Results> {
    ensureFolder(this.folder);
    ensureFolder(join(this.folder, "runs"));
    for (const [hash, instance] of instances)
      if (!existsSync(this.instanceFile(hash))) writeWhole(this.instanceFile(hash), formatJson(instance));
    // A copy, so that the folder can be reported on wherever it goes.
    if (ownSuite) writeSuite(this.suiteCopy(experiment), { version: 2, entries: ownSuite });
    const isPlain = JSON.stringify({ labels: {}, ...view }) === JSON.stringify({ labels: {} });
    if (!isPlain || existsSync(this.viewFile(experiment)))
      writeWhole(this.viewFile(experiment), formatJson({ version: 1, ...view }));
    const results = this.resultsOf(experiment, instances);
    // The earlier experiment's reports must not outlast its manifest, even if this one is killed.
    await withLock(this.manifest(), () => this.makeCurrent(experiment) && report(results));
    return results;
  }

  /** Writes the reports. Another experiment may have taken the folder meanwhile, so this one takes it back. */
  publish<T>(gather: () => Results, report: Reporter<T>): Promise<T> {
    return withLock(this.manifest(), () => {
      const results = gather();
      this.makeCurrent(results.experiment);
      return report(results);
    });
  }

  /** Has the reports of a stored experiment written. Those in this folder are always the current experiment's. */
  async rebuild<T>(id: string | undefined, intoThisFolder: boolean, report: Reporter<T>): Promise<T> {
    return intoThisFolder ? this.publish(() => this.load(id), report) : report(this.load(id));
  }

  /** True if another experiment was current. It keeps its runs and moves to `earlier/`. */
  private makeCurrent(experiment: Experiment): boolean {
    const earlier = existsSync(this.manifest()) ? this.readExperiment() : null;
    if (earlier?.id === experiment.id) return false;
    if (earlier) {
      writeWhole(this.manifest(earlier.id), formatJson(earlier));
      this.notify(
        `${this.folder} held an experiment with different ${differences(earlier, experiment).join(", ")}. Its runs are kept, and only those that ` +
          `match exactly are reused; "zouban report" with --experiment ${earlier.id} rebuilds its report.`,
      );
    }
    writeWhole(this.manifest(), formatJson(experiment));
    return earlier !== null;
  }

  /** Returns the record as it is stored. */
  save(run: RunRecord, log = ""): RunRecord {
    if (existsSync(this.runFile(run.key)))
      this.notify(`An earlier record of this run is kept as ${this.setAside(run.key)}.`);
    const record = { ...run, log: log ? `logs/${run.key}.log` : undefined };
    if (log) writeWhole(this.logFile(run.key), log);
    writeWhole(this.runFile(run.key), `${JSON.stringify(record)}\n`);
    return record;
  }

  logOf({ key }: RunRecord): string {
    return existsSync(this.logFile(key)) ? readBytes(this.logFile(key)).toString() : "";
  }

  /** Sets every stored record of the run aside, so that it counts as missing. */
  forget(run: PlannedRun): void {
    for (const key of storedKeysOf(run)) if (existsSync(this.runFile(key))) this.setAside(key);
  }

  /** The current experiment, or an earlier one by id. */
  load(id?: string): Results {
    const experiment = this.readExperiment(id);
    const instances = new Map(experiment.instances.map(({ hash }) => [hash, this.readStoredInstance(hash)]));
    return this.resultsOf(experiment, instances);
  }

  resultsOf(experiment: Experiment, instances: ReadonlyMap<string, Instance>): Results {
    const runs = new Map<string, RunRecord>();
    for (const batch of batchesOf(experiment))
      for (const run of batch.runs)
        for (const key of storedKeysOf(run)) {
          const record = runs.has(run.key) ? null : this.readRun(key, instances.get(batch.instance.hash)!);
          if (record) runs.set(run.key, record);
        }
    const [copy, file] = [this.suiteCopy(experiment), this.viewFile(experiment)];
    const view = existsSync(file) ? validateStored(viewSchema, readJson(file), file) : undefined;
    return { experiment, instances, runs, view, ownSuite: existsSync(copy) ? entriesOf(copy) : undefined };
  }

  private readExperiment(id?: string): Experiment {
    if (!existsSync(this.manifest()))
      throw new InputError(
        `${this.folder}: no experiment here; expected the experiment.json that "zouban bench" writes`,
      );
    const current = readManifest(this.manifest());
    if (id === undefined || id === current.id) return current;
    const folder = join(this.folder, "earlier");
    const ids = existsSync(folder) ? readdirSync(folder).map((file) => file.replace(/\.json$/, "")) : [];
    if (!ids.includes(id))
      throw new InputError(`${this.folder}: no experiment ${quote(id)}; it holds ${[current.id, ...ids].join(", ")}`);
    return readManifest(this.manifest(id));
  }

  private readStoredInstance(hash: string): Instance {
    const instance = readInstance(this.instanceFile(hash));
    if (instanceHash(instance) !== hash)
      throw new InputError(`${this.instanceFile(hash)}: the instance has been changed since its runs were made`);
    return instance;
  }

  /** A stored plan is checked again before it is reported. A damaged file counts as a missing run, with a notice. */
  private readRun(key: string, instance: Instance): RunRecord | null {
    const path = this.runFile(key);
    if (!existsSync(path)) return null;
    let value: unknown;
    try {
      value = readJson(path);
      const record = validate(runSchema, value, path) as RunRecord;
      const objective = recount(record, instance, path);
      if (
        record.key !== key ||
        (objective === null) !== (record.objective === null) ||
        Math.abs((objective ?? 0) - (record.objective ?? 0)) > TOLERANCE
      )
        throw new InputError(`${path}: the stored plan does not give the stored result`);
      return withSoundProof(record);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (isRecord(value)) requireVersion(value, 1, path);
      this.notify(`${error.message}\nThis run counts as missing.`);
      return null;
    }
  }

  /** Returns the name under which the run is kept. */
  private setAside(key: string): string {
    const ending = `.superseded-${Date.now()}`;
    try {
      for (const file of [this.runFile(key), this.logFile(key)]) if (existsSync(file)) renameSync(file, file + ending);
    } catch (error) {
      throw fileError("move it aside", this.runFile(key), error);
    }
    return this.runFile(key) + ending;
  }

  private manifest(earlierId?: string): string {
    return earlierId ? join(this.folder, "earlier", `${earlierId}.json`) : join(this.folder, "experiment.json");
  }

  private instanceFile(hash: string): string {
    return join(this.folder, "instances", `${hash}.json`);
  }

  private suiteCopy({ id }: Experiment): string {
    return join(this.folder, "suites", `${id}.json`);
  }

  private viewFile({ id }: Experiment): string {
    return join(this.folder, "views", `${id}.json`);
  }

  private logFile(key: string): string {
    return join(this.folder, "logs", `${key}.log`);
  }

  private runFile(key: string): string {
    return join(this.folder, "runs", `${key}.json`);
  }
}

const readManifest = (path: string): Experiment => validateStored(experimentSchema, readJson(path), path, 4);

/** A run that ended well within its limit was not stopped, so its proof stands. */
function withSoundProof(run: RunRecord): RunRecord {
  const { backendVersion, provenance, objective, bound, wallSeconds, timeLimit, error } = run;
  if (!isInDoubt(backendVersion, provenance.zouban) || objective === null || bound !== objective) return run;
  if (wallSeconds < 0.75 * timeLimit) return run;
  const trace = run.trace.map((point) => ({ ...point, bound: null }));
  const status = error === null ? "feasible" : "error";
  return { ...run, status, bound: null, timedOut: error === null, trace, withdrawn: true };
}

/** Infinity for a solution that breaks a rule, so that it matches no stored objective. */
function recount(record: RunRecord, instance: Instance, path: string): number | null {
  const { storedAs, read, check } = problemNamed(record.stage);
  return record[storedAs] ? (check(instance, read(record[storedAs], path)).objective ?? Infinity) : null;
}

const FIELDS = {
  code: "code",
  instances: "instances",
  solvers: "solvers or time limits",
  settings: "settings",
  seed: "seed",
  runs: "number of runs",
  exactRuns: "number of exact runs",
  cold: "--cold",
  memoryLimit: "memory limit",
  suite: "suite",
};

export function differences(a: Partial<Experiment>, b: Partial<Experiment>): string[] {
  const differs = (field: keyof Experiment): boolean => JSON.stringify(a[field]) !== JSON.stringify(b[field]);
  return Object.entries(FIELDS).flatMap(([field, name]) => (differs(field as keyof Experiment) ? name : []));
}
