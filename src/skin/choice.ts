// Which skin a request gets.
import { makeCookie, readCookie } from "../web/cookies.ts";
import type { Request } from "../web/request.ts";
import type { SkinContext } from "./context.ts";
import { builtInName, CUSTOM, isDraftName, isSkinName } from "./names.ts";
import { builtInSkin, folderSkin, type Skin, storedSkin } from "./skin.ts";

/** Fossil keeps its visitors' preferences here too, as `name=value` pairs between commas. */
const COOKIE = "fossil_display_settings";
const COOKIE_KEY = "skin=";
const COOKIE_SECONDS = 365 * 24 * 3600;

export function chooseSkin(context: SkinContext, wish = visitorsWish(context.request)): Skin {
  const { repo, options } = context;
  const named = (name: string | undefined): Skin | undefined => {
    const own = builtInName(name);
    return own === undefined ? undefined : builtInSkin(own);
  };
  return (
    (isDraftName(wish) ? storedSkin(repo, wish) : undefined) ??
    (options.skin?.includes("/") ? folderSkin(options.skin, repo) : named(options.skin)) ??
    (wish === CUSTOM ? storedSkin(repo) : named(wish)) ??
    named(repo?.config.text("default-skin")) ??
    storedSkin(repo) ??
    builtInSkin("default")
  );
}

/** The name that the visitor asks for, now or by cookie. Empty for none. */
export function visitorsWish(request: Request): string {
  const remembered = preferences(request).find((pair) => pair.startsWith(COOKIE_KEY));
  return askedFor(request) ?? remembered?.slice(COOKIE_KEY.length) ?? "";
}

/** The cookies that remember `?skin=NAME`, unless `once` is given too. An empty name forgets the choice. */
export function wishCookies(request: Request): string[] | undefined {
  const wish = askedFor(request);
  return wish === undefined || new URLSearchParams(request.query).has("once") ? undefined : [wishCookie(request, wish)];
}

export function wishCookie(request: Request, wish: string): string {
  const others = preferences(request).filter((pair) => !pair.startsWith(COOKIE_KEY));
  const value = (wish === "" ? others : [...others, COOKIE_KEY + wish]).join(",");
  return makeCookie(request, COOKIE, value, { maxAge: value === "" ? 0 : COOKIE_SECONDS });
}

function askedFor({ query }: Request): string | undefined {
  const name = query.includes("skin") ? new URLSearchParams(query).get("skin") : null;
  return name !== null && (name === "" || name === CUSTOM || isDraftName(name) || isSkinName(name)) ? name : undefined;
}

function preferences(request: Request): string[] {
  return readCookie(request, COOKIE)?.split(",").filter(Boolean) ?? [];
}
