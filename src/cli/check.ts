import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { BadInput, errorCode } from "../format/errors.ts";
import { checkControlFile, type Finding } from "../host/check.ts";
import { formatProblem } from "../host/control-file.ts";
import type { Command } from "./command.ts";

export const command: Command = {
  usage: `
Usage: shale check FILE [--user NAME]

Says what is wrong with a control file, its #! line, or what it names.
The exit status is 1 if there is an error, and 0 if there are only warnings.

  --user NAME   Check permissions as this user, such as www-data (needs root)`,
  values: ["user"],
  run(args) {
    const [file, extra] = args.operands;
    if (file === undefined || extra !== undefined) {
      throw new BadInput('Name one control file. See "shale check --help".');
    }
    const user = args.value("user");
    if (user !== undefined) {
      become(user);
    }
    const findings = check(file);
    for (const { line, severity, message } of findings) {
      process.stdout.write(`${formatProblem(file, { line, message: `${severity}: ${message}` })}\n`);
    }
    if (findings.length === 0) {
      const hint = process.getuid?.() === 0 ? " Root may open anything: add --user to check as the web server." : "";
      process.stdout.write(`${file}: no problems found.${hint}\n`);
    }
    process.exitCode = findings.some(({ severity }) => severity === "error") ? 1 : 0;
  },
};

function check(file: string): Finding[] {
  try {
    return checkControlFile(resolve(file));
  } catch (error) {
    if (errorCode(error) === "") {
      throw error;
    }
    throw new BadInput(`Cannot read the control file ${file} (${errorCode(error)}).`);
  }
}

function become(user: string): void {
  try {
    const groups = execFileSync("id", ["-G", "--", user], { encoding: "utf8", stdio: "pipe" })
      .trim()
      .split(" ")
      .map(Number);
    process.setgroups?.(groups);
    process.setgid?.(groups[0] ?? user);
    process.setuid?.(user);
  } catch (cause) {
    throw new BadInput(`Cannot become the user "${user}". It must exist, and only root may do this.`, { cause });
  }
}
