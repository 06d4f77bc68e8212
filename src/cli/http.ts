import { Unavailable } from "../format/errors.ts";
import type { Command } from "./command.ts";

export const command: Command = {
  usage: "Usage: shale http",
  run() {
    throw new Unavailable("This command is not built yet.");
  },
};
