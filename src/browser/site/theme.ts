// The visitor's choice of light or dark. A skin follows it through `data-theme` on the root element.
const STORAGE_KEY = "shale-theme";
const root = document.documentElement;

export function restoreTheme(): void {
  const theme = withStorage((storage) => storage.getItem(STORAGE_KEY));
  if (theme) {
    root.dataset.theme = theme;
  }
}

/** Choosing what the system shows anyway goes back to following the system. */
export function toggleTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (root.dataset.theme ?? system) === "dark" ? "light" : "dark";
  if (theme === system) {
    delete root.dataset.theme;
    withStorage((storage) => storage.removeItem(STORAGE_KEY));
  } else {
    root.dataset.theme = theme;
    withStorage((storage) => storage.setItem(STORAGE_KEY, theme));
  }
}

/** A browser that blocks cookies throws at the mere mention of its storage. */
function withStorage<T>(work: (storage: Storage) => T): T | undefined {
  try {
    return work(localStorage);
  } catch {
    return undefined;
  }
}
