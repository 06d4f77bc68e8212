import { ROLES } from "../auth/accounts.ts";
import { hashPassword } from "../auth/password.ts";
import { BadInput } from "../format/errors.ts";
import { randomHex } from "../format/hash.ts";
import { commit } from "../repo/commit.ts";
import { addDefaultReport, createRepository } from "../repo/create.ts";
import { saveUser } from "../repo/users.ts";
import { write } from "../repo/write.ts";
import { systemUser } from "./author.ts";
import type { Command } from "./command.ts";

const PASSWORD_DIGITS = 16;

export const command: Command = {
  usage: `
Usage: shale init FILE [OPTIONS]

Makes a repository, and prints the password of its setup user.

  -A, --admin-user NAME  The setup user; by default your login name
  --project-name TEXT
  --project-desc TEXT
  --project-code CODE    Join an existing project, so that its clones can push here. Implies --empty
  --empty                Leave out the initial check-in
  --sha1                 Name artifacts by SHA1, for versions of Fossil before 2.0`,
  values: ["admin-user", "project-name", "project-desc", "project-code"],
  flags: ["empty", "sha1"],
  aliases: { A: "admin-user" },
  run(args) {
    const [path, ...extra] = args.operands;
    const admin = args.value("admin-user") ?? systemUser() ?? "admin";
    const projectCode = args.value("project-code")?.toLowerCase();
    if (path === undefined || extra.length > 0) {
      throw new BadInput('Name one file. See "shale init --help".');
    }
    if (ROLES.includes(admin)) {
      throw new BadInput(`"${admin}" is the name of a role. Choose another for the setup user with -A.`);
    }
    if (projectCode !== undefined && !/^[0-9a-f]{40}$/.test(projectCode)) {
      throw new BadInput('A project code has 40 hex digits. "fossil info" shows it.');
    }
    const password = randomHex(PASSWORD_DIGITS);
    const repo = createRepository(path, {
      admin,
      projectCode,
      projectName: args.value("project-name"),
      description: args.value("project-desc"),
      usesSha1: args.flag("sha1"),
    });
    write(repo, { login: admin }, (writer) => {
      saveUser(repo, { login: admin, capabilities: "s", secret: hashPassword(repo, admin, password), info: "" });
      addDefaultReport(repo);
      if (!args.flag("empty") && projectCode === undefined) {
        commit(writer, { comment: "initial empty check-in", user: admin });
      }
    });
    process.stdout.write(`project-id: ${repo.config.projectCode}\n`);
    process.stdout.write(`admin-user: ${admin} (initial password is "${password}")\n`);
    repo.close();
  },
};
