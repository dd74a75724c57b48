// A configuration is one solver with one choice of parameters.
import { outsideSolver, type OutsideSolver } from "../../models/backends/index.js";
import { isTuning, tuningIn } from "../../models/backends/options.js";
import { SETTING_NAMES, type SettingName, type SolverSettings } from "../../solvers/interface/solver.js";
import { type BuiltIn, builtIn, MODEL, RETIRED_PARTS, takesPart } from "../../solvers/registry.js";
import { entryOf } from "../../support/arrays.js";
import { InputError, quote } from "../../support/errors.js";
import { listed } from "../../support/wording.js";
import type { Workers } from "../harness/workers.js";
import { type Parameters, typedParameters } from "../worker/protocol.js";
import { expandGrids, labelOf } from "./grid.js";
import { settingsSchema } from "./options.js";
import { chooseSolver, type SolverChoice } from "./solver-choice.js";

const DEFAULTS = { backend: "highs", effort: 1, without: [] } as const;
/** A program gets these from the harness. */
const RESERVED = ["seed", "time-limit"];

export interface Configuration extends SolverChoice {
  /** What tables call it. */
  readonly label: string;
  /** Only those that can reach the solver. Those given as a built-in solver's parameters are here too. */
  readonly settings: SolverSettings;
  readonly parameters: Parameters;
  /** Where a module runs, if not in the working folder. */
  readonly folder?: string;
  /** Behind the back end of a built-in solver or a model. */
  readonly outside?: OutsideSolver | null;
}

/** Every configuration that the texts stand for, each once. A parameter overrides the setting of its name. */
export async function chooseConfigurations(
  given: readonly string[],
  problem: SolverChoice["stage"],
  settings: SolverSettings,
  workers: Workers,
  { besideAdmin = false } = {},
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
    if (!besideAdmin || choice.stage !== "admin") requireStage(choice, problem);
    const configuration = await configurationOf(choice, parameters, settings);
    if (!configurations.has(configuration.label)) configurations.set(configuration.label, configuration);
  }
  requireParts([...choices.values()], settings);
  return [...configurations.values()];
}

/** For a command that runs one solver. */
export async function chooseOne(
  given: string,
  problem: SolverChoice["stage"],
  settings: SolverSettings,
  workers: Workers,
): Promise<Configuration> {
  const { length } = expandGrids([given]);
  if (length > 1) throw new InputError(`${quote(given)} stands for ${length} solvers; "zouban bench" compares several`);
  return (await chooseConfigurations([given], problem, settings, workers))[0];
}

export function requireStage({ name, stage, source, isModel }: SolverChoice, problem: SolverChoice["stage"]): void {
  if (stage !== problem)
    throw new InputError(
      `the model ${name} is for the problem "${stage}", and not "${problem}"; its "problem" says which`,
    );
  if (problem === "admin" && source && !isModel)
    throw new InputError(`${name} cannot form admin classes: only a model that declares problem: "admin" can`);
}

/** An ablation that switched nothing off would be published as one that made no difference. */
function requireParts(choices: readonly SolverChoice[], { without = [] }: SolverSettings): void {
  const heeds = (part: string, { source, stage, name, target, isModel }: SolverChoice): boolean =>
    source === null ? takesPart(builtIn(stage, name)!, part) : typeof target === "string" && !isModel;
  const idle = without.find((part) => !RETIRED_PARTS.includes(part) && !choices.some((choice) => heeds(part, choice)));
  if (idle === undefined) return;
  const [names, { stage }] = [listed(choices.map(({ name }) => name)), choices[0]];
  throw new InputError(
    `--without: ${quote(idle)} is no part of ${names}${stage === "joint" ? " for both stages at once" : ""}, so nothing would be switched off`,
  );
}

/** Refuses a back end that is not installed, and options that it does not know. */
export async function configurationOf(
  choice: SolverChoice,
  parameters: Parameters,
  given: SolverSettings,
): Promise<Configuration> {
  const configuration = withParameters(choice, parameters, given);
  const { label, settings, source, isModel } = configuration;
  const outside = await outsideSolver(settings.backend);
  if (isModel && Object.keys(parameters).some(isTuning)) {
    const { requireKnown } = await import("../../models/backends/measured.js");
    await requireKnown(settings.backend ?? "highs", tuningIn(typedParameters(parameters)), label);
  }
  return { ...configuration, outside: source && !isModel ? null : outside };
}

function withParameters(choice: SolverChoice, parameters: Parameters, settings: SolverSettings): Configuration {
  const label = labelOf(choice.name, parameters);
  const those = (isKept: (key: string) => boolean): Parameters =>
    Object.fromEntries(Object.entries(parameters).filter(([key]) => isKept(key)));
  if (choice.source === null || choice.isModel) {
    const solver: Omit<BuiltIn, "load"> = choice.source ? MODEL : builtIn(choice.stage, choice.name)!;
    const isPassedOn = (key: string): boolean =>
      choice.source ? key !== "backend" : solver.isModel ? isTuning(key) : !!entryOf(solver.parameters ?? {}, key);
    requireInRange(solver, label, parameters);
    const own = ownSettings(
      solver,
      label,
      those((key) => !isPassedOn(key)),
    );
    return { ...choice, label, parameters: those(isPassedOn), settings: settingsFor(solver, { ...settings, ...own }) };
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
export function settingsFor({ kind, reads, parts = [] }: Omit<BuiltIn, "load">, given: SolverSettings): SolverSettings {
  // An exact solver works until its limit anyway, and its warm start must leave it time for the proof.
  const effort = kind === "exact" && given.effort === "max" ? undefined : given.effort;
  const all = { ...given, effort, without: parts.filter((part) => given.without?.includes(part)) };
  return Object.fromEntries(reads.map((name) => [name, all[name] ?? DEFAULTS[name]]));
}

function requireInRange(solver: Omit<BuiltIn, "load">, label: string, parameters: Parameters): void {
  for (const [key, value] of Object.entries(typedParameters(parameters))) {
    const parameter = entryOf(solver.parameters ?? {}, key);
    if (!parameter) continue;
    const { least, most, isWhole } = parameter;
    if (typeof value !== "number" || value < least || value > most || (isWhole && !Number.isInteger(value)))
      throw new InputError(
        `${label}: ${key}: expected a ${isWhole ? "whole " : ""}number from ${least} to ${most}, found ${quote(parameters[key])}`,
      );
  }
}

function ownSettings(solver: Omit<BuiltIn, "load">, label: string, parameters: Parameters): SolverSettings {
  const { reads, parts = [], isModel } = solver;
  const others = isModel ? ["threads", "opt.NAME"] : Object.keys(solver.parameters ?? {});
  const entries = Object.entries(parameters).map(([key, text]) => {
    const name = reads.find((read) => read === key);
    if (!name)
      throw new InputError(
        `${label}: unknown parameter ${quote(key)}; this solver takes ${listed([...reads, ...others])}`,
      );
    const { data, error } = settingFrom(name, text);
    if (name === "without" && !data?.without!.every((part) => takesPart(solver, part)))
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
