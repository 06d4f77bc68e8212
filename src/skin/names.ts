/** The folders in skins/, and what each is like. */
export const BUILT_IN_SKINS: ReadonlyMap<string, string> = new Map([
  ["default", "A documentation site, with the menu at the side. Light and dark."],
  ["chalk", "A printed book: serif type on warm paper. Light and dark."],
  ["basalt", "A dark workbench, compact and as wide as the window."],
  ["classic", "Plain and light, with the layout that Fossil's style sheets expect."],
]);

/** Fossil's own skins, and the nearest of ours. */
const NEAREST: ReadonlyMap<string, string> = new Map([
  ["ardoise", "basalt"],
  ["black_and_white", "classic"],
  ["blitz", "default"],
  ["darkmode", "basalt"],
  ["eagle", "basalt"],
  ["etienne", "classic"],
  ["khaki", "chalk"],
  ["original", "classic"],
  ["plain_gray", "classic"],
  ["xekri", "basalt"],
]);

/** The name for the skin that is stored in the repository. */
export const CUSTOM = "custom";

/** The skin of ours that a name stands for, if any. */
export function builtInName(name: string | undefined): string | undefined {
  const plain = name?.trim().toLowerCase() ?? "";
  return BUILT_IN_SKINS.has(plain) ? plain : NEAREST.get(plain);
}

export function isSkinName(name: string): boolean {
  return builtInName(name) !== undefined;
}

export function isDraftName(name: string): boolean {
  return /^draft[1-9]$/.test(name);
}
