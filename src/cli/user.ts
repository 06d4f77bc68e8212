import { readFileSync } from "node:fs";
import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import { LETTERS } from "../auth/capabilities.ts";
import { hashPassword } from "../auth/password.ts";
import { BadInput, Conflict, NotFound } from "../format/errors.ts";
import { compareBytes, decodeText } from "../format/text.ts";
import type { Repository } from "../repo/repository.ts";
import { findUser, listUsers, saveUser, type User } from "../repo/users.ts";
import { authorOf } from "./author.ts";
import type { Arguments, Command } from "./command.ts";
import { withRepository } from "./repository.ts";

/** Takes the words after its name, and returns the lines to print. */
type Action = (repo: Repository, words: readonly string[], args: Arguments) => string[];

const KNOWN_LETTERS = `${Object.values(LETTERS).join("")}uv`;

const ACTIONS = new Map<string, { run: Action; least: number; most: number; endsWithPassword?: true }>([
  ["list", { run: list, least: 0, most: 0 }],
  ["ls", { run: list, least: 0, most: 0 }],
  ["new", { run: add, least: 1, most: 3, endsWithPassword: true }],
  ["password", { run: password, least: 1, most: 2, endsWithPassword: true }],
  ["capabilities", { run: capabilities, least: 1, most: 2 }],
  ["contact", { run: contact, least: 1, most: 2 }],
  ["default", { run: defaultUser, least: 0, most: 1 }],
]);

export const command: Command = {
  usage: `
Usage: shale user SUBCOMMAND [-R REPO]

  list                           List the users, with their contact details
  new NAME [CONTACT [PASSWORD]]  Add a user, with the capabilities in the setting default-perms
  password NAME [PASSWORD]       Change a password
  capabilities NAME [LETTERS]    Show or set capabilities; "" takes them all away
  contact NAME [CONTACT]         Show or set contact details
  default [NAME]                 Show or set the author of what the command line writes

A password that is not given is asked for, or read from standard input if that is not a terminal.
Without -R, the repository is that of the enclosing checkout.`,
  values: ["repository"],
  aliases: { R: "repository" },
  async run(args) {
    const [name = "", ...given] = args.operands;
    const action = ACTIONS.get(name);
    if (action === undefined || given.length < action.least || given.length > action.most) {
      const fault = action === undefined ? "Name a subcommand" : `Wrong number of arguments for "${name}"`;
      throw new BadInput(`${fault}. See "shale user --help".`);
    }
    const words = [...given];
    if (action.endsWithPassword && given.length < action.most) {
      words[action.most - 1] = await askForPassword();
    }
    const lines = withRepository(args, (repo) => action.run(repo, words, args));
    process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  },
};

function list(repo: Repository): string[] {
  const users = listUsers(repo).sort((a, b) => compareBytes(a.login, b.login));
  return users.map(({ login, info }) => `${login.padEnd(12)} ${info}`);
}

function add(repo: Repository, [login = "", info = "", word = ""]: readonly string[]): string[] {
  if (login === "" || login !== login.trim() || /\p{Cc}/u.test(login)) {
    throw new BadInput("A user's name cannot be empty, start or end with a space, or hold a control character.");
  }
  repo.transaction(() => {
    if (findUser(repo, login) !== undefined) {
      throw new Conflict(`The user "${login}" already exists.`);
    }
    const capabilities = repo.config.text("default-perms") ?? "u";
    saveUser(repo, { login, info, capabilities, secret: secretOf(repo, login, word) });
  });
  return [];
}

function password(repo: Repository, [login = "", word = ""]: readonly string[]): string[] {
  change(repo, login, { secret: secretOf(repo, login, word) });
  return [];
}

function capabilities(repo: Repository, [login = "", letters]: readonly string[]): string[] {
  const unknown = [...(letters ?? "")].find((letter) => !KNOWN_LETTERS.includes(letter));
  if (unknown !== undefined) {
    throw new BadInput(`"${unknown}" is not a capability letter.`);
  }
  return [
    (letters === undefined ? requireUser(repo, login) : change(repo, login, { capabilities: letters })).capabilities,
  ];
}

function contact(repo: Repository, [login = "", info]: readonly string[]): string[] {
  return [(info === undefined ? requireUser(repo, login) : change(repo, login, { info })).info];
}

function defaultUser(repo: Repository, [login]: readonly string[], args: Arguments): string[] {
  if (login === undefined) {
    return [authorOf(repo, args)];
  }
  repo.transaction(() => repo.config.set("default-user", requireUser(repo, login).login));
  return [];
}

function change(repo: Repository, login: string, fields: Partial<User>): User {
  return repo.transaction(() => {
    const user = { ...requireUser(repo, login), ...fields };
    saveUser(repo, user);
    return user;
  });
}

function requireUser(repo: Repository, login: string): User {
  const user = findUser(repo, login);
  if (user === undefined) {
    throw new NotFound(`There is no user "${login}".`);
  }
  return user;
}

function secretOf(repo: Repository, login: string, word: string): string {
  if (word === "") {
    throw new BadInput("The password is empty. Nothing was changed.");
  }
  return hashPassword(repo, login, word);
}

async function askForPassword(): Promise<string> {
  if (!process.stdin.isTTY) {
    return decodeText(readFileSync(0)).split(/\r?\n/)[0] ?? "";
  }
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true });
  const answers: string[] = [];
  for (const prompt of ["Password: ", "Again: "]) {
    process.stderr.write(prompt);
    answers.push(await terminal.question(""));
    process.stderr.write("\n");
  }
  terminal.close();
  if (answers[0] !== answers[1]) {
    throw new BadInput("The two passwords differ. Nothing was changed.");
  }
  return answers[0] ?? "";
}
