// Variables, control flow and procedures.
import { type Command, defineCommands, type Interpreter, withSubcommands } from "./interpreter.ts";
import { formatList, parseList } from "./list.ts";
import { formatFlag, parseInteger, toInteger } from "./numbers.ts";
import { BREAK, CONTINUE, ERROR, fail, failUsage, intercept, RETURN, Signal } from "./signal.ts";
import { Frame } from "./variables.ts";

export const controlCommands = defineCommands({
  "set varname ?value?": ({ frame }, [name = "", value]) =>
    value === undefined ? frame.get(name) : frame.set(name, value),
  "unset var": ({ frame }, [name = ""]) => {
    frame.has(name) || fail(`no such variable: ${name}`);
    frame.unset(name);
    return "";
  },
  "expr expression": (th, [source = ""]) => th.calculate(source),
  "if expr1 body1 ...": runIf,
  "for init condition incr script": (th, [start = "", condition = "", next = "", body = ""]) => {
    th.evaluate(start);
    while (th.test(condition) && runBody(th, body) !== undefined) {
      th.evaluate(next);
    }
    return "";
  },
  "foreach varlist list script": runForeach,
  "break ?value?": (_, [value]) => raise(BREAK, value),
  "continue ?value?": (_, [value]) => raise(CONTINUE, value),
  "error ?value?": (_, [value]) => raise(ERROR, value),
  "return ?-code ?code ?value?": (_, args) => (args.length < 2 ? raise(RETURN, args[0]) : returnCode(args)),
  "catch script ?varname?": (th, [script = "", name]) => {
    let result = "";
    const signal = intercept(() => {
      result = th.evaluate(script);
    });
    if (name !== undefined) {
      th.frame.set(name, signal?.value ?? result);
    }
    return `${signal?.code ?? 0}`;
  },
  "proc name arglist code": (th, [name = "", parameters = "", body = ""]) => {
    th.spend(parseList(parameters).length);
    th.defined.set(name, makeProcedure(name, parseList(parameters).map(parseList), body));
    return "";
  },
  "rename oldcmd newcmd": (th, [from = "", to = ""]) => {
    const command = th.find(from) ?? fail(`no such command: ${from}`);
    th.defined.set(from, undefined).set(to, to === "" ? undefined : command);
    return "";
  },
  "upvar ?level? othervar myvar ...": (th, args) => {
    const pairs = args.slice(args.length % 2);
    const other = frameAt(th.frame, args.length % 2 === 1 ? args[0] : undefined);
    for (let index = 0; index < pairs.length; index += 2) {
      th.frame.link(pairs[index + 1] ?? "", other.slot(pairs[index] ?? ""));
    }
    return "";
  },
  "uplevel ?level? script": (th, args) => th.inFrame(frameAt(th.frame, args.at(-2)), args.at(-1) ?? ""),
  "info subcommand ...": withSubcommands(
    defineCommands({
      "exists var": ({ frame }, [name = ""]) => formatFlag(frame.has(name)),
      vars: (th) => listNames(th),
      commands: (th) => {
        const names = new Set([...th.builtIn.keys(), ...th.defined.keys()]);
        th.spend(names.size);
        return formatList([...names].filter((name) => th.find(name) !== undefined));
      },
    }),
  ),
  "array subcommand ...": withSubcommands(
    defineCommands({
      "exists var": ({ frame }, [name = ""]) => formatFlag(frame.slot(name, false).items !== undefined),
      "names varname": (th, [name]) => listNames(th, name),
    }),
  ),
});

function raise(code: number, value?: string): never {
  throw new Signal(code, value);
}

function returnCode([option, code = "", value]: readonly string[]): string | undefined {
  if (option !== "-code") {
    failUsage("return ?-code code? ?value?");
  }
  return toInteger(code) === 0 ? value : raise(toInteger(code), value);
}

function listNames(th: Interpreter, array?: string): string {
  return formatList(th.frame.names((count) => th.spend(count), array));
}

/** The words `elseif` and `else` only hold their places. */
function runIf(th: Interpreter, args: readonly string[]): string {
  for (let index = 0; index < args.length; index += 3) {
    if (index === args.length - 1) {
      return th.evaluate(args[index] ?? "");
    }
    if (th.test(args[index] ?? "")) {
      return th.evaluate(args[index + 1] ?? "");
    }
  }
  return args.length % 3 === 0 ? th.evaluate(args.at(-1) ?? "") : "";
}

function runForeach(th: Interpreter, [variables = "", list = "", body = ""]: readonly string[]): string {
  const names = parseList(variables);
  const items = parseList(list);
  let result: string | undefined = "";
  for (let start = 0; result !== undefined && start + names.length <= items.length; start += names.length) {
    th.reserve(variables.length);
    for (const [offset, name] of names.entries()) {
      th.frame.set(name, items[start + offset] ?? "");
    }
    result = runBody(th, body);
  }
  return result ?? "";
}

/** Undefined if the loop is to end. */
function runBody(th: Interpreter, body: string): string | undefined {
  try {
    return th.evaluate(body);
  } catch (thrown) {
    if (thrown instanceof Signal && (thrown.code === BREAK || thrown.code === CONTINUE)) {
      return thrown.code === BREAK ? undefined : "";
    }
    throw thrown;
  }
}

/** Each parameter is a name and perhaps a default. A last one called `args` takes the rest, as a list. */
function makeProcedure(name: string, parameters: readonly (readonly string[])[], body: string): Command {
  const takesRest = parameters.at(-1)?.[0] === "args";
  const fixed = takesRest ? parameters.slice(0, -1) : parameters;
  const words = fixed.map(([parameter, preset]) => (preset === undefined ? parameter : `?${parameter}?`));
  const usage = [name, ...words, ...(takesRest ? ["?args...?"] : [])].join(" ");
  return (th, args) => {
    const frame = new Frame(th.frame);
    th.reserve(usage.length);
    for (const [index, [parameter = "", preset]] of fixed.entries()) {
      frame.set(parameter, args[index] ?? preset ?? failUsage(usage));
    }
    if (takesRest) {
      frame.set("args", formatList(args.slice(fixed.length)));
    } else if (args.length > fixed.length) {
      failUsage(usage);
    }
    try {
      return th.inFrame(frame, body);
    } catch (thrown) {
      if (thrown instanceof Signal && thrown.code === RETURN) {
        return thrown.value;
      }
      throw thrown;
    }
  };
}

/** A level counts callers, or with `#` counts from the top. */
function frameAt(current: Frame, level = "1"): Frame {
  const distance = parseInteger(level.replace(/^#/, "")) ?? fail(`no such frame: ${level}`);
  const wanted = level.startsWith("#") ? distance : current.level - distance;
  let frame: Frame | undefined = current;
  while (frame !== undefined && frame.level !== wanted) {
    frame = frame.caller;
  }
  return frame ?? fail(`no such frame: ${-distance}`);
}
