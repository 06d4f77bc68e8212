import { ask, type Editor, element } from "./editor.ts";

const INTERVAL_MS = 15_000;

/** See pages/editor/news.ts. */
interface News {
  readonly hash?: string;
  readonly user?: string;
  readonly href: string;
}

/** Says so when someone else saves the same text. A restored draft may be behind from the start. */
export function watchForNews(editor: Editor): void {
  const url = editor.root.dataset.watch;
  const base = editor.form.querySelector<HTMLInputElement>("[name=base]");
  if (url === undefined || base === null) {
    return;
  }
  let announced: string | undefined;

  const check = async (): Promise<void> => {
    const asked = base.value;
    const news = document.hidden ? undefined : await ask<News>(`${url}&base=${asked}`).catch(() => undefined);
    if (news?.hash === undefined || news.hash === announced || asked !== base.value) {
      return;
    }
    announced = news.hash;
    const link = element("a", { href: news.href, target: "_blank" }, "See what changed");
    const message = `${news.user ?? "Someone"} has saved this since you began. Keep going: saving merges the two edits. `;
    editor.notify("news", "warning", message, link);
  };

  base.addEventListener("change", () => {
    announced = undefined;
    editor.dismiss("news");
  });
  setInterval(check, INTERVAL_MS);
  addEventListener("focus", check);
  document.addEventListener("visibilitychange", check);
  void check();
}
