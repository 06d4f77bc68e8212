// The one door for changes that a person makes to the wiki.
import type { MarkupType } from "../format/markup-type.ts";
import { type Sender, type Writer, write } from "../repo/write.ts";
import type { Stored } from "./join.ts";
import { countClashes } from "./merge/clashes.ts";
import { type Action, type Applicant, requireRight } from "./rights.ts";

export interface Outcome extends Stored {
  /** How many clashes the page now holds. */
  readonly clashes: number;
}

/** What an author asks to be stored. An empty text deletes the page. */
export interface Proposal {
  readonly name: string;
  readonly text: string;
  readonly mimetype: MarkupType;
  readonly user: string;
  readonly comment?: string;
}

export interface WikiHooks {
  /** Runs inside the transaction. If it throws, nothing of the change is stored. */
  beforeSave?(proposal: Proposal): void;
  /** Runs once the change is committed, for each page that got a new version. */
  afterSave?(outcome: Outcome): void;
}

export interface Editor extends Applicant {
  readonly sender: Sender;
  readonly wikiHooks?: WikiHooks;
}

/** One transaction, which may touch several pages. */
export class Change {
  private readonly outcomes: Outcome[] = [];

  private constructor(
    readonly editor: Editor,
    readonly writer: Writer,
  ) {}

  static run<T>(editor: Editor, work: (change: Change) => T): T {
    const [result, { outcomes }] = write(editor.repo, editor.sender, (writer) => {
      const change = new Change(editor, writer);
      return [work(change), change] as const;
    });
    for (const outcome of outcomes.filter(({ status }) => status !== "unchanged")) {
      editor.wikiHooks?.afterSave?.(outcome);
    }
    return result;
  }

  /** Stores something for one page, if the editor has the right and the hook agrees. */
  apply(proposal: Omit<Proposal, "user">, store: () => Stored, action: Action = "edit"): Outcome {
    const { name, text, mimetype, comment } = proposal;
    requireRight(this.editor, name, text.trim() === "" ? "delete" : action);
    this.editor.wikiHooks?.beforeSave?.({ name, text, mimetype, comment, user: this.editor.visitor.author });
    const stored = store();
    const outcome = { ...stored, clashes: countClashes(stored.page.text) };
    this.outcomes.push(outcome);
    return outcome;
  }
}
