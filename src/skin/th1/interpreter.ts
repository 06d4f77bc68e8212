import { BoundedMap } from "../../format/bounded-map.ts";
import { MAX_TH1_DEPTH, MAX_TH1_STEPS, MAX_TH1_STRING } from "../../format/limits.ts";
import { calculate, type Expression, parseExpression } from "./expression.ts";
import { toInteger } from "./numbers.ts";
import { fail, failUsage } from "./signal.ts";
import { type Part, parseParts, parseScript, type Script, type Word } from "./syntax.ts";
import { Frame } from "./variables.ts";

/** Returning nothing leaves an empty result. Typed as a method, so that one that needs no host fits with any. */
export type Command<Host = unknown> = {
  run(th: Interpreter<Host>, args: readonly string[]): string | undefined;
}["run"];
export type Commands<Host = unknown> = ReadonlyMap<string, Command<Host>>;

/** Handling this many characters counts as one step, so that the limit bounds time and memory too. */
const CHARACTERS_PER_STEP = 64;
const CHARACTERS_KEPT = 500_000;

const scripts = new BoundedMap<string, Script>(CHARACTERS_KEPT, (_, source) => source.length + 1);
const expressions = new BoundedMap<string, Expression>(CHARACTERS_KEPT, (_, source) => source.length + 1);

/** Runs the scripts of one page. It can reach nothing but its commands, and what they read from `host`. */
export class Interpreter<Host = unknown> {
  frame: Frame;
  isPrinting = true;
  /** Whether `puts` escapes. */
  isEscaping = true;
  /** Procedures and renamed commands; undefined hides a built-in one. */
  readonly defined = new Map<string, Command<Host> | undefined>();
  /** The errors that templates have printed. */
  readonly faults: string[] = [];
  private output = "";
  private steps = 0;
  private depth = 0;

  constructor(
    readonly builtIn: Commands<Host>,
    readonly host: Host,
    supply?: (name: string) => string | undefined,
  ) {
    this.frame = new Frame(undefined, supply);
  }

  evaluate(source: string): string {
    return this.nested(source, () => {
      const { commands, fault } = scripts.remember(source, () => parseScript(source));
      let result = "";
      for (const words of commands) {
        const args = words.map((word) => this.substitute(word));
        const name = args.shift() ?? "";
        const command = this.find(name) ?? fail(`no such command:  ${name}`);
        result = this.admit(command(this, args) ?? "");
        this.spend(1);
      }
      return fault === undefined ? result : fail(fault);
    });
  }

  calculate(source: string): string {
    const expression = expressions.remember(source, () => parseExpression(source));
    this.spend(expression.length / 4);
    return calculate(expression, (word) => this.substitute(word));
  }

  test(source: string): boolean {
    return toInteger(this.calculate(source)) !== 0;
  }

  find(name: string): Command<Host> | undefined {
    return this.defined.has(name) ? this.defined.get(name) : this.builtIn.get(name);
  }

  inFrame(frame: Frame, source: string): string {
    const own = this.frame;
    this.frame = frame;
    try {
      return this.evaluate(source);
    } finally {
      this.frame = own;
    }
  }

  /** Does work that may lead back to the interpreter. */
  nested<T>(source: string, work: () => T): T {
    this.spend(1 + source.length / CHARACTERS_PER_STEP);
    if (this.depth >= MAX_TH1_DEPTH) {
      fail(`scripts are nested more than ${MAX_TH1_DEPTH} deep`);
    }
    this.depth++;
    try {
      return work();
    } finally {
      this.depth--;
    }
  }

  /** Once the steps are spent, everything fails, so `catch` cannot carry on. */
  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_TH1_STEPS) {
      fail(`the scripts took more than ${MAX_TH1_STEPS} steps`);
    }
  }

  /** Accounts for a string of this length, before it is made. */
  reserve(length: number): void {
    if (length > MAX_TH1_STRING) {
      fail(`a string is longer than ${MAX_TH1_STRING} characters`);
    }
    this.spend(length / CHARACTERS_PER_STEP);
  }

  print(text: string): undefined {
    if (this.isPrinting) {
      this.output += text;
    }
  }

  /** What the work prints, which then goes nowhere else. */
  capture(work: () => void): string {
    const before = this.output;
    this.output = "";
    try {
      work();
      return this.output;
    } finally {
      this.output = before;
    }
  }

  private admit(text: string): string {
    this.reserve(text.length);
    return text;
  }

  private substitute(word: Word): string {
    let text = "";
    for (const part of word) {
      text += this.valueOf(part);
      if (text.length > MAX_TH1_STRING) {
        break;
      }
    }
    this.spend(word.length / 8);
    return this.admit(text);
  }

  private valueOf(part: Part): string {
    if (typeof part === "string") {
      return part;
    }
    if ("script" in part) {
      return this.evaluate(part.script);
    }
    const { variable, key } = part;
    const index = key === undefined ? "" : `(${this.nested(key, () => this.substitute(parseParts(key)))})`;
    return this.frame.get(variable + index);
  }
}

/**
 * Makes a table of commands from their usage lines, such as `set varname ?value?`, which give each its name and the
 * number of arguments that it takes.
 */
export function defineCommands<Host = unknown>(byUsage: Readonly<Record<string, Command<Host>>>): Commands<Host> {
  return new Map(
    Object.entries(byUsage).map(([usage, run]): [string, Command<Host>] => {
      const [name = "", ...parameters] = usage.split(" ");
      const least = parameters.filter((parameter) => !/\?|\.\.\./.test(parameter)).length;
      const most = usage.includes("...") ? Number.POSITIVE_INFINITY : parameters.length;
      return [name, (th, args) => (args.length < least || args.length > most ? failUsage(usage) : run(th, args))];
    }),
  );
}

/** A command such as `string`, whose first argument chooses among others. */
export function withSubcommands(subcommands: Commands): Command {
  return (th, [name = "", ...args]) => (subcommands.get(name) ?? fail(`Expected sub-command, got: ${name}`))(th, args);
}
