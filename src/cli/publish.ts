import { basename, resolve } from "node:path";
import { BadInput } from "../format/errors.ts";
import { publishFolder } from "../repo/publish.ts";
import { authorOf } from "./author.ts";
import type { Command } from "./command.ts";
import { withRepository } from "./repository.ts";

export const command: Command = {
  usage: `
Usage: shale publish DIR [OPTIONS]

Checks the files under DIR in, on top of the latest check-in of a branch. It needs no checkout.
Dot files, symbolic links and whatever the setting ignore-glob matches are left out.

  -R, --repository REPO  By default, the repository of the enclosing checkout
  -m, --comment TEXT     The check-in's comment
  --branch NAME          By default the main branch, from which a new one starts
  --tag NAME             Tag the check-in
  --into PATH            Put the files in this folder of the check-in, not in its root
  --delete               Remove the files there that DIR lacks
  --dotfiles             Include files and folders whose names start with a dot
  -U, --user NAME        The author
  -n, --dry-run          List the changes, and make none`,
  values: ["repository", "comment", "branch", "tag", "into", "user"],
  flags: ["delete", "dotfiles", "dry-run"],
  aliases: { R: "repository", m: "comment", U: "user", n: "dry-run" },
  run(args) {
    const [folder, ...extra] = args.operands;
    if (folder === undefined || extra.length > 0) {
      throw new BadInput('Name one folder. See "shale publish --help".');
    }
    const tag = args.value("tag");
    const isDryRun = args.flag("dry-run");
    const { changes, checkin } = withRepository(args, (repo) =>
      publishFolder(repo, folder, {
        user: authorOf(repo, args),
        comment: args.value("comment") ?? `Publish ${basename(resolve(folder))}`,
        branch: args.value("branch"),
        tags: tag === undefined ? [] : [tag],
        into: args.value("into"),
        deletes: args.flag("delete"),
        dotfiles: args.flag("dotfiles"),
        isDryRun,
      }),
    );
    const outcome = isDryRun ? "Dry run: nothing was checked in." : "Nothing has changed.";
    const lines = changes.map(({ action, path }) => `${action.toUpperCase().padEnd(9)}${path}\n`);
    process.stdout.write(`${lines.join("")}${checkin === undefined ? outcome : `New_Version: ${checkin.hash}`}\n`);
  },
};
