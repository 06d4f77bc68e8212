import { ask, button, type Editor, element } from "./editor.ts";
import { icon } from "./icons.ts";
import { syntaxOf } from "./syntax.ts";

interface Attached {
  readonly filename: string;
  /** Relative to the mount point, as links in stored text are. */
  readonly link: string;
  readonly isImage: boolean;
}

/** Attaches the files that are pasted, dropped or picked, and links to each where the caret was. */
export function attachFiles(editor: Editor): void {
  const { area, root } = editor;
  const url = root.dataset.attach;
  let uploads = 0;
  let pending = 0;

  async function attach(file: File, to: string): Promise<void> {
    const placeholder = `(attaching ${file.name}, upload ${++uploads}…)`;
    const form = new FormData();
    form.set("f", file);
    editor.type(`${placeholder}\n`);
    pending++;
    try {
      const { filename, link, isImage } = await ask<Attached>(to, form);
      replace(editor, placeholder, syntaxOf(editor.markup.value)?.fileLink(filename, link, isImage) ?? filename);
    } catch (error) {
      replace(editor, placeholder, "");
      editor.notify(`upload ${file.name}`, "error", `${file.name} was not attached. ${(error as Error).message}`);
    }
    if (--pending === 0) {
      editor.dismiss("pending");
    }
  }

  const take = (files: FileList | null | undefined, event: Event): void => {
    for (const file of [...(files ?? [])]) {
      event.preventDefault();
      if (url === undefined) {
        editor.notify("upload", "warning", `${file.name} was not attached. No file can be attached here.`);
      } else {
        void attach(file, url);
      }
    }
  };

  area.addEventListener("paste", (event) => {
    const types = event.clipboardData?.types ?? [];
    // Office programs put a picture of the copied text on the clipboard too.
    if (!(types.includes("text/html") && types.includes("text/plain"))) {
      take(event.clipboardData?.files, event);
    }
  });
  root.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) {
      event.preventDefault();
    }
  });
  root.addEventListener("drop", (event) => take(event.dataTransfer?.files, event));
  editor.form.addEventListener("submit", (event) => {
    if (pending > 0) {
      event.preventDefault();
      editor.notify("pending", "warning", "A file is still on its way. Save again when it has arrived.");
    }
  });

  if (url !== undefined) {
    editor.part(".editor-tools").append(pickButton(take));
  }
}

function pickButton(take: (files: FileList | null, event: Event) => void): HTMLButtonElement {
  const picker = element("input", { type: "file", multiple: true });
  picker.addEventListener("change", (event) => {
    take(picker.files, event);
    picker.value = "";
  });
  const pick = button(icon("attach"), () => picker.click());
  pick.title = pick.ariaLabel = "Attach an image or a file";
  return pick;
}

/** Leaves the caret and the focus where the writer has taken them meanwhile. */
function replace(editor: Editor, placeholder: string, text: string): void {
  const { value, selectionStart, selectionEnd } = editor.area;
  const start = value.indexOf(placeholder);
  if (start < 0) {
    return;
  }
  const focused = document.activeElement as HTMLElement | null;
  const moved = (offset: number): number => (offset <= start ? offset : offset + text.length - placeholder.length);
  editor.type(text, start, start + placeholder.length);
  editor.area.setSelectionRange(moved(selectionStart), moved(selectionEnd));
  focused?.focus();
}
