// A configuration is one solver with one choice of parameters.
import type { ProblemName } from "../../instances/checker/problems.js";
import { outsideSolver, type OutsideSolver } from "../../models/backends/index.js";
import { SETTING_NAMES, type SettingName, type SolverSettings } from "../../solvers/interface/solver.js";
import { type BuiltIn, builtIn, RETIRED_PARTS } from "../../solvers/registry.js";
import { InputError, quote } from "../../support/errors.js";
import { listed } from "../../support/wording.js";
import type { Workers } from "../harness/workers.js";
import type { Parameters } from "../worker/protocol.js";
import { expandGrids, labelOf } from "./grid.js";
import { settingsSchema } from "./options.js";
import { chooseSolver, type SolverChoice } from "./solver-choice.js";

const DEFAULTS = { backend: "highs", effort: 1, without: [] } as const;
/** A program gets these from the harness. */
const RESERVED = ["seed", "time-limit"];

export interface Configuration extends SolverChoice {
  /** What tables call it. */
  readonly label: string;
  /** Only those that can reach the solver. A built-in solver's parameters are here too. */
  readonly settings: SolverSettings;
  readonly parameters: Parameters;
  /** Behind a built-in solver's back end. */
  readonly outside?: OutsideSolver | null;
}

/** Every configuration that the texts stand for, each once. A parameter overrides the setting of its name. */
export async function chooseConfigurations(
  given: readonly string[],
  problem: ProblemName,
  settings: SolverSettings,
  workers: Workers,
): Promise<Configuration[]> {
  await outsideSolver(settings.backend);
  const choices = new Map<string, SolverChoice>();
  const configurations = new Map<string, Configuration>();
  for (const { solver, parameters } of expandGrids(given)) {
    const choice = choices.get(solver) ?? (await chooseSolver(solver, problem, workers));
    if (
      [...choices.values()].some(
        ({ name, source }) => name === choice.name && source?.files[0] !== choice.source?.files[0],
      )
    )
      throw new InputError(`${solver}: another solver is also called ${quote(choice.name)}; rename one of them`);
    choices.set(solver, choice);
    const configuration = configurationOf(choice, parameters, settings);
    const outside = await outsideSolver(configuration.settings.backend);
    if (!configurations.has(configuration.label))
      configurations.set(configuration.label, { ...configuration, outside: choice.source ? null : outside });
  }
  requireParts([...choices.values()], settings);
  return [...configurations.values()];
}

/** An ablation that switched nothing off would be published as one that made no difference. */
function requireParts(choices: readonly SolverChoice[], { without = [] }: SolverSettings): void {
  const heeds = (part: string, { source, stage, name, target }: SolverChoice): boolean =>
    source === null ? builtIn(stage, name)!.parts?.includes(part) === true : typeof target === "string";
  const idle = without.find((part) => !RETIRED_PARTS.includes(part) && !choices.some((choice) => heeds(part, choice)));
  if (idle === undefined) return;
  const [names, { stage }] = [listed(choices.map(({ name }) => name)), choices[0]];
  throw new InputError(
    `--without: ${quote(idle)} is no part of ${names}${stage === "joint" ? " for both stages at once" : ""}, so nothing would be switched off`,
  );
}

export function configurationOf(choice: SolverChoice, parameters: Parameters, settings: SolverSettings): Configuration {
  const label = labelOf(choice.name, parameters);
  if (choice.source === null) {
    const solver = builtIn(choice.stage, choice.name)!;
    return {
      ...choice,
      label,
      parameters: {},
      settings: settingsFor(solver, { ...settings, ...ownSettings(solver, label, parameters) }),
    };
  }
  if (typeof choice.target === "string") {
    const named = SETTING_NAMES.map((name) => (name in parameters ? settingFrom(name, parameters[name]).data : {}));
    return { ...choice, label, parameters, settings: Object.assign({}, settings, ...named) };
  }
  const reserved = RESERVED.find((key) => key in parameters);
  if (reserved) throw new InputError(`${label}: ${reserved} is no parameter; give --${reserved} to zouban`);
  return { ...choice, label, parameters, settings: {} };
}

/** In one form however they were given, so that equal configurations share their runs. */
export function settingsFor({ kind, reads, parts = [] }: BuiltIn, given: SolverSettings): SolverSettings {
  // An exact solver works until its limit anyway, and its warm start must leave it time for the proof.
  const effort = kind === "exact" && given.effort === "max" ? undefined : given.effort;
  const all = { ...given, effort, without: parts.filter((part) => given.without?.includes(part)) };
  return Object.fromEntries(reads.map((name) => [name, all[name] ?? DEFAULTS[name]]));
}

function ownSettings({ reads, parts = [] }: BuiltIn, label: string, parameters: Parameters): SolverSettings {
  const entries = Object.entries(parameters).map(([key, text]) => {
    const name = reads.find((read) => read === key);
    if (!name) throw new InputError(`${label}: unknown parameter ${quote(key)}; this solver takes ${listed(reads)}`);
    const { data, error } = settingFrom(name, text);
    if (name === "without" && !data?.without!.every((part) => [...parts, ...RETIRED_PARTS].includes(part)))
      throw new InputError(
        `${label}: without: expected none, or parts joined by +, of ${parts.join(", ")}; found ${quote(text)}`,
      );
    if (error)
      throw new InputError(
        `${label}: ${key}: ${error.issues[0].message.replace(/^Invalid option: /, "")}, found ${quote(text)}`,
      );
    return data;
  });
  return Object.assign({}, ...entries);
}

function settingFrom(name: SettingName, text: string): ReturnType<typeof settingsSchema.safeParse> {
  const values = {
    backend: text,
    effort: text === "max" ? text : Number(text),
    without: text === "none" ? [] : text.split("+"),
  };
  return settingsSchema.safeParse({ [name]: values[name] });
}
