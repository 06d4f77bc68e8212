import { runCommandLine } from "./cli/commands.ts";

void runCommandLine(process.argv.slice(2));
