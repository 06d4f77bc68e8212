import { makeScrollersFocusable } from "../site/scrollers.ts";
import { ask, button, type Editor, element } from "./editor.ts";

const PAUSE_MS = 250;

/** Keeps the preview up with the text. Where there is no room for both, two tabs switch between them. */
export function showPreview(editor: Editor): void {
  const { area, root } = editor;
  const pane = editor.part(".editor-preview");
  let timer: number | undefined;
  let isBusy = false;
  let shown = "";

  function follow(): void {
    const fraction = area.scrollTop / Math.max(area.scrollHeight - area.clientHeight, 1);
    pane.scrollTop = fraction * (pane.scrollHeight - pane.clientHeight);
  }

  /** One request at a time, so that a slow server is not flooded and no reply overtakes another. */
  async function refresh(): Promise<void> {
    const form = new URLSearchParams({ content: area.value, mimetype: editor.markup.value });
    if (isBusy || form.toString() === shown) {
      return;
    }
    isBusy = true;
    try {
      pane.innerHTML = area.value && (await ask<{ html: string }>(root.dataset.preview ?? "", form)).html;
      shown = form.toString();
      makeScrollersFocusable();
      if (area.scrollHeight > area.clientHeight) {
        follow();
      }
      refreshSoon();
    } catch (error) {
      shown = "";
      pane.replaceChildren(element("p", { className: "muted" }, `No preview. ${(error as Error).message}`));
    }
    isBusy = false;
  }

  function refreshSoon(): void {
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS);
  }

  area.addEventListener("input", refreshSoon);
  area.addEventListener("scroll", follow);
  editor.markup.addEventListener("change", refreshSoon);
  pane.addEventListener("click", (event) => openLink(event, pane));
  addTabs(editor);
  void refresh();
}

/** No link may take the writer away from the text. */
function openLink(event: MouseEvent, pane: HTMLElement): void {
  const link = (event.target as Element).closest("a");
  if (link?.pathname?.endsWith("/editor/preview")) {
    event.preventDefault();
    pane
      .querySelector(`[id="${CSS.escape(decodeURIComponent(link.hash.slice(1)))}"]`)
      ?.scrollIntoView({ block: "nearest" });
  } else {
    link?.setAttribute("target", "_blank");
  }
}

function addTabs({ root, bar }: Editor): void {
  const write = button("Write", () => choose(false));
  const preview = button("Preview", () => choose(true));
  function choose(isPreview: boolean): void {
    root.classList.toggle("is-previewing", isPreview);
    write.ariaPressed = String(!isPreview);
    preview.ariaPressed = String(isPreview);
    makeScrollersFocusable();
  }
  choose(false);
  bar.prepend(element("div", { className: "editor-tabs" }, write, preview));
}
