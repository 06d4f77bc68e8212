import { button, type Editor, element } from "./editor.ts";
import { icon } from "./icons.ts";
import { type Format, syntaxOf, type Tool } from "./syntax.ts";

const TOOLS: readonly { tool: Tool; label: string; key?: string }[] = [
  { tool: "heading", label: "Heading" },
  { tool: "bold", label: "Bold", key: "b" },
  { tool: "italic", label: "Italic", key: "i" },
  { tool: "code", label: "Code", key: "e" },
  { tool: "link", label: "Link", key: "k" },
  { tool: "quote", label: "Quotation" },
  { tool: "bullets", label: "Bulleted list" },
  { tool: "numbers", label: "Numbered list" },
  { tool: "block", label: "Code block" },
  { tool: "table", label: "Table" },
];

export function addToolbar(editor: Editor): void {
  function use(tool: Tool): void {
    const format = syntaxOf(editor.markup.value)?.formats[tool];
    if (format !== undefined) {
      (format.isByLine ? formatLines : formatSpan)(editor, format);
    }
  }

  const buttons = TOOLS.map(({ tool, label, key }) => {
    const title = key === undefined ? label : `${label} (Ctrl+${key.toUpperCase()})`;
    return Object.assign(
      button(icon(tool), () => use(tool)),
      { ariaLabel: label, title },
    );
  });
  function enable(): void {
    for (const each of buttons) {
      each.disabled = syntaxOf(editor.markup.value) === undefined;
    }
  }
  enable();
  editor.markup.addEventListener("change", enable);
  editor.bar.prepend(element("div", { className: "editor-tools", role: "group", ariaLabel: "Formatting" }, ...buttons));

  editor.area.addEventListener("keydown", (event) => {
    const chosen = TOOLS.find(({ key }) => key === event.key);
    if (chosen !== undefined && (event.ctrlKey || event.metaKey) && !event.altKey) {
      event.preventDefault();
      use(chosen.tool);
    }
  });
}

/** Wraps the selection, or unwraps it if it is wrapped already. */
function formatSpan(editor: Editor, { wrap, sample, isBlock }: Format): void {
  const { area } = editor;
  const selected = area.value.slice(area.selectionStart, area.selectionEnd);
  // A double click may take the space after a word, and Markdown's marks do not work next to a space.
  const inner = isBlock ? selected.trimEnd() : selected.trim();
  const start = area.selectionStart + selected.indexOf(inner);
  const end = start + inner.length;
  const [head, tail] = [area.value.slice(0, start), area.value.slice(end)];
  if (inner !== "" && head.endsWith(wrap[0]) && tail.startsWith(wrap[1])) {
    editor.type(inner, start - wrap[0].length, end + wrap[1].length);
    area.setSelectionRange(start - wrap[0].length, end - wrap[0].length);
    return;
  }
  const before = (isBlock ? blankLineAfter(head) : "") + wrap[0];
  const after = wrap[1] + (isBlock ? blankLineAfter([...tail.slice(0, 2)].reverse().join("")) : "");
  const text = inner || sample;
  editor.type(before + text + after, start, end);
  area.setSelectionRange(start + before.length, start + before.length + text.length);
}

/** The line ends that the text lacks to end in a blank line. */
function blankLineAfter(text: string): string {
  return text === "" || text.endsWith("\n\n") ? "" : text.endsWith("\n") ? "\n" : "\n\n";
}

/** Marks every line that the selection touches, or unmarks them if all are marked. */
function formatLines(editor: Editor, { wrap: [before, after], sample }: Format): void {
  const { value, selectionStart, selectionEnd } = editor.area;
  const start = value.slice(0, selectionStart).lastIndexOf("\n") + 1;
  const end = `${value}\n`.indexOf("\n", Math.max(selectionStart, selectionEnd - 1));
  if (start === end) {
    editor.type(before + sample + after, start, end);
    editor.area.setSelectionRange(start + before.length, start + before.length + sample.length);
    return;
  }
  const lines = value.slice(start, end).split("\n");
  const isMarked = lines.every((line) => line === "" || (line.startsWith(before) && line.endsWith(after)));
  const change = (line: string): string =>
    isMarked ? line.slice(before.length, line.length - after.length) : before + line + after;
  const text = lines.map((line) => line && change(line)).join("\n");
  editor.type(text, start, end);
  editor.area.setSelectionRange(start, start + text.length);
}
