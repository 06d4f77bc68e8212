import { Visitor } from "../auth/visitor.ts";
import { BadInput, Conflict, NotFound } from "../format/errors.ts";
import { FOSSIL_WIKI } from "../format/markup-type.ts";
import { Sight } from "../repo/sight.ts";
import { Change, type Editor, type Outcome } from "../wiki/change.ts";
import { mergeHiddenHeads } from "../wiki/forks.ts";
import { followPointers } from "../wiki/lineage.ts";
import { pagesNeedingALook } from "../wiki/links.ts";
import { byFoldedName, describedKind } from "../wiki/names.ts";
import { findPage, isLive, listPages, requirePage } from "../wiki/pages.ts";
import { saveWithin } from "../wiki/save.ts";
import { parseMarkupType, readVersion } from "../wiki/versions.ts";
import { authorOf } from "./author.ts";
import type { Arguments, Command } from "./command.ts";
import { withRepository } from "./repository.ts";
import { exportFolder, importFolder, readText, writeText } from "./wiki-files.ts";

interface Subcommand {
  /** Those in brackets may be left out. */
  readonly operands: string;
  run(editor: Editor, operands: [string, string?], args: Arguments): void;
}

const SUBCOMMANDS: Readonly<Record<string, Subcommand>> = {
  list: { operands: "", run: list },
  export: { operands: "PAGE [FILE]", run: exportPage },
  "export --all": { operands: "DIR", run: (wiki, [folder]) => say(`Exported ${pages(exportFolder(wiki, folder))}.`) },
  create: { operands: "PAGE [FILE]", run: create },
  commit: { operands: "PAGE [FILE]", run: commit },
  merge: { operands: "PAGE", run: (editor, [name]) => merge(editor, [name]) },
  "merge --all": { operands: "", run: (editor) => merge(editor, forkedPages(editor)) },
  import: { operands: "DIR", run: importPages },
};

export const command: Command = {
  usage: `
Usage: shale wiki list [--all] [-a]     Name the pages. --all adds deleted and renamed ones, and -a
                                        those that describe a branch, tag, check-in or ticket.
       shale wiki export PAGE [FILE]    Write a page's text to FILE or standard output.
       shale wiki create PAGE [FILE]    Make a page from FILE or standard input.
       shale wiki commit PAGE [FILE]    Give a page a new text.
       shale wiki merge PAGE|--all      Merge the edits that a fork hides.
       shale wiki import DIR            Make or update a page for each .md, .wiki and .txt file.
       shale wiki export --all DIR      Write each page to a file.

Options:
  -R, --repository FILE   The repository; by default that of the enclosing checkout.
  -U, --user LOGIN        The author of what is written.
  -M, --mimetype TYPE     markdown, fossil or plain; by default the page's own, or fossil.
  -m, --comment TEXT      What the change is for.
      --base HASH         For commit: the version that the text was made from. Later edits are merged, not replaced.
`,
  values: ["repository", "user", "mimetype", "comment", "base"],
  flags: ["all", "show-associated"],
  aliases: { R: "repository", U: "user", M: "mimetype", m: "comment", a: "show-associated" },
  run(args) {
    const [word = "", ...operands] = args.operands;
    const name = word === "ls" ? "list" : args.flag("all") && word !== "list" ? `${word} --all` : word;
    const subcommand = Object.hasOwn(SUBCOMMANDS, name) ? SUBCOMMANDS[name] : undefined;
    if (subcommand === undefined) {
      throw new BadInput(`There is no command "${`wiki ${name}`.trim()}". See "shale wiki --help".`);
    }
    const expected = subcommand.operands.split(" ").filter((operand) => operand !== "");
    const needed = expected.filter((operand) => !operand.startsWith("["));
    if (operands.length < needed.length || operands.length > expected.length) {
      throw new BadInput(`Usage: shale wiki ${name} ${subcommand.operands}`.trim());
    }
    withRepository(args, (repo) => {
      // Whoever has the file has every right, and still sees the pages that readers see.
      const visitor = Visitor.of(repo, authorOf(repo, args), "s");
      const editor = { repo, sight: Sight.public(repo), visitor, sender: { login: visitor.login } };
      subcommand.run(editor, operands as [string, string?], args);
    });
  },
};

function list(editor: Editor, _operands: unknown, args: Arguments): void {
  const shown = listPages(editor, { all: args.flag("all") })
    .filter(({ name }) => args.flag("show-associated") || describedKind(name) === undefined)
    .sort(byFoldedName);
  process.stdout.write(shown.map(({ name }) => `${name}\n`).join(""));
}

function exportPage(editor: Editor, [name, file = "-"]: [string, string?]): void {
  const page = readVersion(editor.repo, followPointers(editor, requirePage(editor, name)));
  if (page.isDeleted) {
    throw new NotFound(`The page "${page.name}" has been deleted.`);
  }
  writeText(file, `${page.text.trimEnd()}\n`);
}

function create(editor: Editor, [name, file = "-"]: [string, string?], args: Arguments): void {
  const text = readText(file);
  const mimetype = parseMarkupType(args.value("mimetype")) ?? FOSSIL_WIKI;
  Change.run(editor, (change) => {
    if (isLive(findPage(editor, name))) {
      throw new Conflict(`The wiki page "${name}" already exists. To change it, use "shale wiki commit".`);
    }
    saveWithin(change, { name, text, mimetype, comment: args.value("comment") });
  });
  say(`Created new wiki page ${name}.`);
}

function commit(editor: Editor, [name, file = "-"]: [string, string?], args: Arguments): void {
  const edit = {
    text: readText(file),
    mimetype: parseMarkupType(args.value("mimetype")),
    comment: args.value("comment"),
  };
  const outcome = Change.run(editor, (change) => {
    const page = followPointers(editor, requirePage(editor, name));
    return saveWithin(change, { ...edit, name: page.name, base: args.value("base") ?? page.hash });
  });
  report(outcome, `Wiki page ${outcome.page.name} is unchanged.`);
}

function merge(editor: Editor, names: readonly string[]): void {
  for (const name of names) {
    report(mergeHiddenHeads(editor, name), `Wiki page ${name} hides no edits.`);
  }
  if (names.length === 0) {
    say("No page hides any edits.");
  }
}

function forkedPages(editor: Editor): string[] {
  return pagesNeedingALook(editor).flatMap(({ name, hiddenHeads }) => (hiddenHeads > 0 ? [name] : []));
}

function importPages(editor: Editor, [folder]: [string, string?], args: Arguments): void {
  const { counts, refusals } = importFolder(editor, folder, args.value("comment"));
  say(`Created ${pages(counts.created)}, updated ${counts.updated}, left ${counts.unchanged} unchanged.`);
  if (counts.ignored > 0) {
    say(`Files that are empty or of another kind, and were left out: ${counts.ignored}.`);
  }
  for (const refusal of refusals) {
    process.stderr.write(`Not imported: ${refusal}\n`);
    process.exitCode = 1;
  }
}

function report({ status, page, mergedWith, clashes }: Outcome, ifUnchanged: string): void {
  const merged = status === "merged" ? `, merging edits by ${mergedWith.join(", ")}` : "";
  say(status === "unchanged" ? ifUnchanged : `Updated wiki page ${page.name}${merged}.`);
  if (clashes > 0) {
    say(`It needs a look: ${clashes === 1 ? "1 clash is" : `${clashes} clashes are`} marked in its text.`);
  }
}

function pages(amount: number): string {
  return amount === 1 ? "1 page" : `${amount} pages`;
}

function say(line: string): void {
  process.stdout.write(`${line}\n`);
}
