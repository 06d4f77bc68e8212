// Turns each plain form of pages/editor/editor.ts into the full editor.
import { completePageNames } from "./editor/complete.ts";
import { keepDraft } from "./editor/draft.ts";
import { Editor } from "./editor/editor.ts";
import { watchForNews } from "./editor/news.ts";
import { showPreview } from "./editor/preview.ts";
import { addToolbar } from "./editor/toolbar.ts";
import { attachFiles } from "./editor/upload.ts";

for (const root of document.querySelectorAll<HTMLElement>("form .editor")) {
  const editor = new Editor(root);
  addToolbar(editor);
  attachFiles(editor);
  showPreview(editor);
  completePageNames(editor);
  keepDraft(editor);
  watchForNews(editor);
  editor.form.classList.add("has-editor");
}

document.addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey && event.key.toLowerCase() === "s") {
    event.preventDefault();
    const form = document.activeElement?.closest(".has-editor") ?? document.querySelector(".has-editor");
    form?.querySelector<HTMLElement>("button.primary")?.click();
  }
});
