import minimist from "minimist";
import { BadInput } from "../format/errors.ts";

/** What each file in this folder exports as `command`. */
export interface Command {
  /** Printed for `--help`. */
  readonly usage: string;
  /** Options that take a value, and those that take none. Any other is refused. */
  readonly values?: readonly string[];
  readonly flags?: readonly string[];
  /** From a short or old spelling to the name in the lists above. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** A failure is thrown; `process.exitCode` is for commands that have already said why. */
  run(args: Arguments): void | Promise<void>;
}

export interface Arguments {
  readonly operands: readonly string[];
  value(name: string): string | undefined;
  flag(name: string): boolean;
}

export async function runCommand(name: string, command: Command, argv: string[]): Promise<void> {
  const parsed = minimist(argv, {
    string: ["_", ...(command.values ?? [])],
    boolean: ["help", ...(command.flags ?? [])],
    alias: { h: "help", ...command.aliases },
    unknown(word) {
      if (/^-./.test(word)) {
        throw new BadInput(`Unknown option ${word}. See "shale ${name} --help".`);
      }
      return true;
    },
  });
  if (parsed.help) {
    process.stdout.write(`${command.usage.trim()}\n`);
    return;
  }
  await command.run({
    operands: parsed._,
    value(option) {
      const value = [parsed[option] as string | string[] | undefined].flat().at(-1);
      if (value === "") {
        throw new BadInput(`The option --${option} needs a value.`);
      }
      return value;
    },
    flag: (option) => parsed[option] === true,
  });
}
