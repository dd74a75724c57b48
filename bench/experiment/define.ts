// From what a user asks of `bench` to a fully specified experiment.
import { factorsOf, generatorOf } from "../../instances/generator/factors.js";
import { baselinesFor } from "../../instances/library/baselines.js";
import { entriesOf, isOurs, recognise, suiteLabel } from "../../instances/library/library.js";
import { versionNeeded } from "../../instances/problem/courses.js";
import { forStageOne } from "../../instances/problem/whole.js";
import { chooseConfigurations, type Configuration } from "../../run/entrants/configuration.js";
import { NamedFiles } from "../../run/entrants/named-files.js";
import { requireSupport } from "../../run/entrants/solver-choice.js";
import type { Workers } from "../../run/harness/workers.js";
import { Fingerprint } from "../../run/provenance/fingerprint.js";
import { type Origin, originOf } from "../../run/provenance/git.js";
import { currentProvenance, ownCode, type Provenance } from "../../run/provenance/provenance.js";
import { builtInNames } from "../../solvers/registry.js";
import { digest } from "../../support/digest.js";
import { InputError } from "../../support/errors.js";
import { validate } from "../../support/validation.js";
import { requireTraits } from "./breakdown.js";
import { type Entrant, experimentOf, makesPlans } from "./formats.js";
import { instanceHash } from "./instances.js";
import type { ExperimentOptions } from "./options.js";
import type { Results } from "./store.js";
import { requireLimitsFit, termsOf } from "./terms.js";
import { requireView, viewSchema } from "./view.js";

/** How to run an entrant. */
export interface Launch extends Configuration {
  /** The files that its runs' keys vouch for. */
  readonly watched: readonly Fingerprint[];
  /** Those that its parameters and its command name. It may write to them, so a change is no error. */
  readonly named: NamedFiles | null;
  readonly origin: Origin | null;
}

export interface Definition extends Omit<Results, "runs" | "reusedRuns"> {
  readonly launches: ReadonlyMap<Entrant, Launch>;
  readonly provenance: Provenance;
}

export async function defineExperiment(
  asked: ExperimentOptions,
  workers: Workers,
  notify: (notice: string) => void,
): Promise<Definition> {
  const code = ownCode();
  const terms = termsOf(asked);
  const { given, problem, suite, baselines, runs, exactRuns, seed, cold, memoryLimit, settings } = terms;
  // The usual solvers depend on the instances. Named ones are tried first, since generating can take long.
  const early = terms.solvers ? null : await terms.gather(notify);
  const hasWholeRules = early?.some((instance) => versionNeeded(instance) > 3);
  if (hasWholeRules)
    notify("Only exact and mip know free sections and whole subjects, so the other solvers are left out.");
  const solvers = await chooseConfigurations(
    terms.solvers ?? builtInNames(problem, hasWholeRules ? "knowsWholeRules" : "benched"),
    problem,
    settings,
    workers,
    { besideAdmin: true },
  );
  if (!solvers.some(makesPlans))
    throw new InputError("models of stage 1 run beside a solver that makes plans; add one, such as --solver vns");
  const admin =
    (terms.admin ?? (terms.solvers === undefined && !hasWholeRules && problem === "teaching"))
      ? await chooseConfigurations(builtInNames("admin", "benched"), "admin", { backend: settings.backend }, workers)
      : [];

  const configurations = [...solvers, ...admin];
  requireLimitsFit(terms, configurations);
  const launches = new Map<Entrant, Launch>();
  for (const configuration of configurations) launches.set(...enter(configuration, terms.limitOf(configuration), code));

  const chosen = validate(viewSchema.omit({ solvers: true }), given, "options");
  const spare = Object.entries(given.spareLabels ?? {}).filter(([name]) => solvers.some(({ label }) => label === name));
  const view = { ...chosen, labels: { ...Object.fromEntries(spare), ...chosen.labels } };
  requireView(view, [...launches.keys()]);

  const gathered = early ?? (await terms.gather(notify));
  if (admin.length > 0) gathered.forEach(forStageOne);
  requireSupport(solvers, gathered);
  const entries = suite ? entriesOf(suite) : [];
  requireTraits(
    view.by,
    [
      ...gathered.map((one) => generatorOf(one) ?? recognise(one)?.generator),
      ...entries.map((one) => one.generator),
    ].map(factorsOf),
  );
  // The report will ask the library, whose faults must not wait until all runs are made.
  gathered.forEach(recognise);
  if (baselines) baselinesFor(gathered);
  const instances = gathered.map((instance) => ({
    name: instance.name,
    hash: instanceHash(instance),
    generator: generatorOf(instance),
  }));
  const provenance = await currentProvenance(code);
  return {
    experiment: experimentOf({
      suite: suite ? suiteLabel(suite) : null,
      seed,
      runs,
      ...(exactRuns > 1 && { exactRuns }),
      cold,
      ...(memoryLimit && { memoryLimit }),
      settings,
      code: provenance.code,
      instances,
      solvers: [...launches.keys()],
    }),
    instances: new Map(gathered.map((instance, i) => [instances[i].hash, instance])),
    ownSuite: suite && !isOurs(suite) ? entriesOf(suite) : undefined,
    baselines,
    view,
    launches,
    provenance,
  };
}

function enter(configuration: Configuration, timeLimit: number, code: Fingerprint): [Entrant, Launch] {
  const { label, name, stage, kind, target, source, products, settings, parameters, outside } = configuration;
  const backend = outside && new Fingerprint([outside.file]);
  const named = source && NamedFiles.of(configuration);
  const form = !source ? "built-in" : typeof target === "string" ? "module" : "program";
  return [
    {
      name: label,
      stage,
      kind,
      source: named ? digest(source!.digest, named.digest) : (source?.digest ?? null),
      column: {
        solver: name,
        form,
        settings,
        parameters,
        backend: backend ? digest(backend.digest, outside.version) : null,
      },
      timeLimit,
    },
    {
      ...configuration,
      watched: [code, source, products, backend].filter((files) => files instanceof Fingerprint),
      named,
      origin: source && originOf(source.files),
    },
  ];
}
