// The variables that a skin's templates can read.
import { BUILD, VERSION } from "../runtime/embedded.ts";
import { imageUrl, storedImage, styleSheetUrl } from "./asset-urls.ts";
import type { Dressing } from "./dressing.ts";
import { currentEntry, mainMenu } from "./menu.ts";
import { contentSecurityPolicy } from "./policy.ts";
import { shield } from "./shield.ts";

type Variables = Readonly<Record<string, (dressing: Dressing) => string | undefined>>;

/** Text, which cannot become markup. */
const TEXT: Variables = {
  title: ({ page }) => page.title,
  project_name: ({ projectName }) => projectName,
  project_description: ({ context }) => context.repo?.config.text("project-description") ?? "",
  login: ({ context }) => context.visitor.login,
  home: ({ urls }) => urls.mount,
  baseurl: ({ urls }) => urls.base,
  secureurl: ({ urls, context }) =>
    context.repo?.config.number("redirect-to-https", 0) ? urls.base.replace(/^http:/, "https:") : urls.base,
  index_page: ({ context }) => context.repo?.config.text("index-page") || "/home",
  current_page: ({ base }) => base.slice(1),
  requested_page: ({ pageName }) => pageName,
  canonical_page: ({ pageName }) => pageName,
  current_feature: ({ feature }) => feature,
};

/** Markup, lists, and values of our own making. */
const PLAIN: Variables = {
  mainmenu: ({ context }) => mainMenu(context),
  stylesheet_url: ({ urls, context, skin }) => styleSheetUrl(urls, context.repo, skin),
  logo_image_url: ({ urls, context }) => imageUrl(urls, context.repo, "logo"),
  background_image_url: ({ urls, context }) => imageUrl(urls, context.repo, "background"),
  nonce: (dressing) => dressing.nonce(),
  default_csp: (dressing) => contentSecurityPolicy(dressing.context.repo, dressing.nonce()),
  // Writes are checked by their origin, and need no token.
  csrf_token: () => "",
  release_version: () => VERSION,
  manifest_version: () => `[${BUILD.slice(0, 10)}]`,
  // A build has no date: the same source gives the same program.
  manifest_date: () => "",
  compiler_name: () => "Shale",
  // The rest are not in Fossil, so a skin that is meant for both asks `info exists` first.
  current_menu: ({ context, base }) => currentEntry(mainMenu(context), base),
  breadcrumbs: ({ breadcrumbs }) => breadcrumbs?.toString(),
  has_logo: ({ context }) => (storedImage(context.repo, "logo") === undefined ? undefined : "1"),
  no_repository: ({ context }) => (context.repo === undefined ? "1" : undefined),
};

export function skinVariable(dressing: Dressing, name: string): string | undefined {
  const text = own(dressing.page.variables, name) ?? own(TEXT, name)?.(dressing);
  return text === undefined ? own(PLAIN, name)?.(dressing) : shield(text);
}

function own<Value>(table: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined {
  return table !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}
