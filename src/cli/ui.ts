import type { Command } from "./command.ts";
import { serve } from "./server.ts";

export const command: Command = {
  usage: "Usage: shale ui REPOSITORY [--port N] [--nobrowser]",
  values: ["port", "skin"],
  flags: ["nobrowser"],
  aliases: { P: "port" },
  run: (args) => serve(args, "always"),
};
