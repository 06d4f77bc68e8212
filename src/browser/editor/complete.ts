import { ask, type Editor, element } from "./editor.ts";
import { syntaxOf } from "./syntax.ts";

const MAX_CHOICES = 8;
const MAX_NAME_LENGTH = 100;
const OPEN_LINK = /\[\[([^[\]|\n]*)$/;

let lists = 0;

/** Offers page names after `[[`. */
export function completePageNames(editor: Editor): void {
  const { area } = editor;
  const url = editor.root.dataset.pages;
  if (url === undefined) {
    return;
  }
  const id = `editor-pages-${lists++}`;
  const list = element("ul", { id, className: "editor-choices", role: "listbox", ariaLabel: "Pages", hidden: true });
  area.after(list);
  area.setAttribute("aria-controls", id);
  let names: Promise<string[]> | undefined;
  let choices: string[] = [];
  let active = 0;

  function typed(): string | undefined {
    const caret = area.selectionStart;
    return OPEN_LINK.exec(area.value.slice(Math.max(caret - MAX_NAME_LENGTH, 0), caret))?.[1];
  }

  function show(shown: string[], chosen = 0): void {
    [choices, active] = [shown, chosen];
    const option = (name: string, index: number): HTMLElement =>
      element("li", { id: `${id}-${index}`, role: "option", ariaSelected: String(index === active) }, name);
    list.replaceChildren(...choices.map(option));
    list.hidden = choices.length === 0;
    area.setAttribute("aria-activedescendant", list.hidden ? "" : `${id}-${active}`);
  }

  function accept(name: string | undefined): void {
    const [part, syntax, caret] = [typed(), syntaxOf(editor.markup.value), area.selectionStart];
    show([]);
    if (name !== undefined && part !== undefined && syntax !== undefined) {
      const closing = area.value.startsWith("]]", caret) ? "]]".length : 0;
      editor.type(syntax.pageLink(name), caret - part.length - "[[".length, caret + closing);
    }
  }

  area.addEventListener("input", async () => {
    if (typed() === undefined || syntaxOf(editor.markup.value) === undefined) {
      return show([]);
    }
    names ??= ask<string[]>(url).catch(() => {
      names = undefined;
      return [];
    });
    const known = await names;
    const part = typed();
    show(part === undefined ? [] : bestMatches(known, part));
    placeAtCaret(list, area);
  });
  area.addEventListener("keydown", (event) => {
    const actions: Record<string, () => void> = {
      ArrowDown: () => show(choices, (active + 1) % choices.length),
      ArrowUp: () => show(choices, (active + choices.length - 1) % choices.length),
      Enter: () => accept(choices[active]),
      Tab: () => accept(choices[active]),
      Escape: () => show([]),
    };
    if (!list.hidden && !event.isComposing && event.key in actions && typed() !== undefined) {
      event.preventDefault();
      actions[event.key]?.();
    }
  });
  // A click would come after the text area has lost the focus.
  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    accept((event.target as Element).closest("li")?.textContent ?? undefined);
  });
  area.addEventListener("blur", () => show([]));
  area.addEventListener("click", () => show([]));
}

/** Names that start with the text come before those that only contain it. */
function bestMatches(names: readonly string[], text: string): string[] {
  const position = (name: string): number => name.toLowerCase().indexOf(text.toLowerCase());
  const matches = names.filter((name) => position(name) >= 0);
  return matches.sort((a, b) => Math.sign(position(a)) - Math.sign(position(b))).slice(0, MAX_CHOICES);
}

/** A text area does not tell where its caret is, so its text is laid out again in a hidden twin. */
function placeAtCaret(list: HTMLElement, area: HTMLTextAreaElement): void {
  const caret = element("span", {}, "|");
  const twin = element("div", { className: "editor-twin" }, area.value.slice(0, area.selectionStart), caret);
  twin.style.width = `${area.clientWidth}px`;
  area.after(twin);
  list.style.top = `${caret.offsetTop + caret.offsetHeight - area.scrollTop}px`;
  list.style.left = `${Math.max(Math.min(caret.offsetLeft, area.clientWidth - list.offsetWidth), 0)}px`;
  twin.remove();
}
