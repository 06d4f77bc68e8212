import { existsSync } from "node:fs";
import { BadInput } from "../format/errors.ts";
import { isInputListening } from "../gateway/descriptors.ts";
import type { Command } from "./command.ts";
import { runScript } from "./script.ts";

export const command: Command = {
  usage: `
Usage: shale cgi CONTROLFILE
       shale CONTROLFILE

Answers the CGI request in the environment, as the control file says. A web server runs this through the file's
first line, "#!/usr/local/bin/shale".

If descriptor 0 is a listening socket, as under mod_fcgid or cgi-fcgi, it stays up and speaks FastCGI, and exits
after five minutes without a request. SHALE_IDLE_SECONDS changes that time; 0 means never.`,

  async run({ operands: [file] }) {
    if (file === undefined) {
      throw new BadInput('Name a control file. See "shale cgi --help".');
    }
    if (!existsSync(file)) {
      throw new BadInput(`"${file}" is neither a command nor a control file. "shale --help" lists the commands.`);
    }
    if (!isInputListening()) {
      throw new BadInput(
        `No web server is asking: REQUEST_METHOD is not set. Try "shale server ${file}" or "shale check ${file}".`,
      );
    }
    await runScript(file);
  },
};
