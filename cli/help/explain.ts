// A command's help: its flags in groups, each with what it takes, and examples.
import type { Argv } from "yargs";
import type { Say } from "../../support/wording.js";
import type { Flag } from "../support/flags.js";
import { CHINESE_COMMANDS, CHINESE_FLAGS } from "./chinese.js";
import { EXAMPLES } from "./examples.js";
import { GROUPS } from "./groups.js";

export interface Command {
  readonly command: string;
  readonly describe: string;
  builder(yargs: Argv): Argv;
}

type Declared = Partial<Pick<Flag<unknown>, "describe" | "takes">> & {
  readonly demandOption?: boolean;
  readonly hidden?: boolean;
};

const TAKES = { list: "列表", text: "文本", number: "数字", choice: "选一" };

/** yargs does not tell what a builder gave it, so the builder is first run on a recorder. */
export function declaredBy({ builder }: Command): Record<"flags" | "positionals", Record<string, Declared>> {
  const declared = { flags: {}, positionals: {} };
  const recorder = {
    positional: (name: string, own: Declared): unknown => (
      Object.assign(declared.positionals, { [name]: own }),
      recorder
    ),
    options: (flags: object): unknown => (Object.assign(declared.flags, flags), recorder),
  };
  builder(recorder as unknown as Argv);
  return declared;
}

export function explained(command: Command, language: Say): Command {
  const [name] = command.command.split(" ");
  const say: Say = name in CHINESE_COMMANDS ? language : (english) => english;
  const builder = (given: Argv): Argv => {
    const [yargs, { flags, positionals }] = [command.builder(given), declaredBy(command)];
    for (const [key, { describe = "", takes, demandOption, hidden }] of Object.entries({ ...positionals, ...flags })) {
      const tags = [takes && say(takes, TAKES[takes]), demandOption && key in flags && say("required", "必填")];
      const tagged = tags.map((tag) => (tag ? ` [${tag}]` : "")).join("");
      if (!hidden) yargs.describe(key, say(describe, CHINESE_FLAGS[key] ?? describe) + tagged);
    }
    for (const [english, chinese, keys] of GROUPS)
      yargs.group(
        keys.split(" ").filter((key) => key in flags),
        say(`${english}:`, `${chinese}：`),
      );
    for (const [typed, english, chinese = english] of EXAMPLES[name])
      yargs.example(`$0 ${name} ${typed}${say("", " --lang zh")}\n  ${say(english, chinese)}`, "");
    // Its own tags would call every value a string. Its published types lack this method.
    return (yargs as Argv & { usageConfiguration(settings: object): Argv }).usageConfiguration({ "hide-types": true });
  };
  return { ...command, describe: say(command.describe, CHINESE_COMMANDS[name]), builder };
}
