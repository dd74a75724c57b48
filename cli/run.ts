import type { Argv } from "yargs";
import { entryOf } from "../support/arrays.js";
import { InputError, messageIn } from "../support/errors.js";
import { VERSION } from "../support/package.js";
import { type Say, speaking } from "../support/wording.js";
import type { Command } from "./help/explain.js";
import { EXIT, note } from "./support/output.js";

/** In the order of the help. */
export const COMMANDS = {
  generate: () => import("./commands/generate.js"),
  classes: () => import("./commands/classes.js"),
  solve: () => import("./commands/solve.js"),
  joint: () => import("./commands/joint.js"),
  certify: () => import("./commands/certify.js"),
  check: () => import("./commands/check.js"),
  export: () => import("./commands/export.js"),
  bench: () => import("./commands/bench.js"),
  merge: () => import("./commands/merge.js"),
  report: () => import("./commands/report.js"),
  track: () => import("./commands/track.js"),
  compare: () => import("./commands/compare.js"),
  bisect: () => import("./commands/bisect.js"),
  library: () => import("./commands/library.js"),
  template: () => import("./commands/template.js"),
  import: () => import("./commands/import.js"),
  plan: () => import("./commands/plan.js"),
};

/** Sets the exit code, and never throws. */
export async function runCommand(args: readonly string[]): Promise<void> {
  // Known before the flags are parsed, since parsing them may be what fails.
  const say = speaking(
    args.some((arg, i) => arg === "--lang=zh" || (arg === "--lang" && args[i + 1] === "zh")) ? "zh" : "en",
  );
  try {
    await dispatch(args, say);
  } catch (error) {
    const isOurs = !(error instanceof InputError);
    note(`zouban: ${messageIn(error, say)}`);
    if (isOurs)
      note(
        process.env.ZOUBAN_DEBUG
          ? String((error as Error).stack)
          : say(
              "This is a fault in zouban. Set ZOUBAN_DEBUG=1 to see where.",
              "这是 zouban 自身的错误。设置 ZOUBAN_DEBUG=1 可查看位置。",
            ),
      );
    process.exitCode = isOurs ? EXIT.failure : EXIT.badInput;
  }
}

/** Loading every command takes longer than most of them run, so only the help and a mistyped one do. */
async function dispatch(args: readonly string[], say: Say): Promise<void> {
  if (args.join() === "--version") return void process.stdout.write(`${VERSION}\n`);
  const named = entryOf(COMMANDS, args[0]);
  const wanted = named ? [named] : Object.values(COMMANDS);
  const [{ default: yargs }, { requireSoundFlags }, commands] = await Promise.all([
    import("yargs"),
    import("./support/flags.js"),
    Promise.all(wanted.map(async (load) => (await load()).default as unknown as Command)),
  ]);
  const help = args.some((arg) => /^(--help|-h|help)$/.test(arg)) && (await import("./help/explain.js"));
  await withoutSpareHelp(yargs([...args]))
    .scriptName("zouban")
    .usage("$0 <command>\n\nClass planning under China's new college entrance exam: models, heuristics and benchmarks.")
    .command(commands.map((command) => (help ? help.explained(command, say) : command)) as never)
    .example("$0 bench --suite quick", "The paper's comparison, in about a minute")
    .example("$0 plan roster.xlsx --out my-school", "Plan a school from its roster")
    .epilogue(
      'Run "zouban <command> --help" for its flags.\nExit codes: 0 success; 1 no plan, a failed check or a regression; 2 bad input or usage.',
    )
    .demandCommand(1, "name a command")
    .recommendCommands()
    .strict()
    .check(requireSoundFlags)
    .parserConfiguration({ "dot-notation": false, "parse-positional-numbers": false })
    .locale(say("en", "zh_CN"))
    .version(VERSION)
    .alias("help", "h")
    .wrap(Math.min(110, process.stdout.columns || 100))
    .exitProcess(false)
    .fail((message, error) => {
      // With no message, it comes from the command itself.
      if (!message) throw error;
      const text = error instanceof InputError ? messageIn(error, say) : usageFault(message, args[0]);
      throw new InputError(`${text}\n${say('See "zouban --help".', `参见 "zouban ${args[0]} --help --lang zh"。`)}`);
    })
    .parseAsync();
}

/** Before each command, yargs lays out its help in case that fails. It takes as long as reading an instance, and we never show it. */
function withoutSpareHelp(parser: Argv): Argv {
  const { getInternalMethods } = parser as { getInternalMethods?(): { getUsageInstance(): object } };
  Object.assign(getInternalMethods?.call(parser).getUsageInstance() ?? {}, { cacheHelpMessage() {} });
  return parser;
}

/** yargs's suggestion for a mistyped command does not say what was typed. */
function usageFault(message: string, typed: string): string {
  if (message.startsWith("Did you mean")) return `unknown command "${typed}". ${message}`;
  return message.startsWith("Not enough non-option")
    ? `"${typed}" lacks a file, revision or action; "zouban ${typed} --help" shows what it takes`
    : message;
}
