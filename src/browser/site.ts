// Runs on every page, before it is drawn. It listens on the document, so it need not wait for any element.
import { followContents } from "./site/contents.ts";
import { handleKeys, showKeys } from "./site/keys.ts";
import { makeScrollersFocusable } from "./site/scrollers.ts";
import { restoreTheme, toggleTheme } from "./site/theme.ts";

const suggestScript = document.currentScript?.dataset.suggest;

document.documentElement.classList.add("has-script");
restoreTheme();
document.addEventListener("keydown", handleKeys);
document.addEventListener("click", handleClick);
document.addEventListener("focusin", loadSuggestions);
document.addEventListener("DOMContentLoaded", revealCurrentEntry);
document.addEventListener("DOMContentLoaded", followContents);
addEventListener("load", makeScrollersFocusable);
addEventListener("resize", makeScrollersFocusable);

function handleClick(event: MouseEvent): void {
  const control = event.target instanceof Element ? event.target.closest<HTMLElement>("a, button") : null;
  if (control?.matches(".theme-toggle")) {
    toggleTheme();
  } else if (control?.matches(".show-keys")) {
    showKeys();
  } else if (control?.matches(".skip-link")) {
    // Under a `base` element, following the link would load another address.
    event.preventDefault();
    location.hash = control.getAttribute("href") ?? "";
  } else if (control?.dataset.copytarget !== undefined) {
    const text = document.getElementById(control.dataset.copytarget)?.textContent ?? "";
    void navigator.clipboard?.writeText(text.slice(0, Number(control.dataset.copylength) || undefined));
  }
}

/** Most visits never use the search box, so its script is fetched when one does. */
function loadSuggestions({ target }: FocusEvent): void {
  if (suggestScript !== undefined && target instanceof Element && target.closest("form.site-search")) {
    document.removeEventListener("focusin", loadSuggestions);
    document.head.append(Object.assign(document.createElement("script"), { src: suggestScript }));
  }
}

/** On a phone the menu scrolls sideways. */
function revealCurrentEntry(): void {
  const entry = document.querySelector<HTMLElement>(".mainmenu ul [aria-current]");
  const list = entry?.closest("ul");
  if (entry && list) {
    list.scrollLeft = entry.offsetLeft - (list.clientWidth - entry.offsetWidth) / 2;
  }
}
