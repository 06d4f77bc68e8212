// How the scripts in src/browser reach a page: the control file's `jsmode`.
import { type Html, html, trusted } from "../format/html.ts";
import { listAssets, readAsset } from "../runtime/assets.ts";
import { BUILD } from "../runtime/embedded.ts";
import { scriptUrl } from "./asset-urls.ts";
import type { Dressing } from "./dressing.ts";

const FOLDER = "dist/browser";

/** The built script with a file name such as `site.js`, if there is one. */
export function readScript(filename: string): string | undefined {
  const asset = `${FOLDER}/${filename}`;
  return listAssets(FOLDER).includes(asset) ? readAsset(asset).toString() : undefined;
}

/** It is not deferred, because it sets the theme before anything is drawn. */
export function siteScript(dressing: Dressing): Html {
  const { urls, context } = dressing;
  const suggest = scriptUrl(urls, "suggest");
  return context.options.jsmode === "inline"
    ? html`<script nonce="${dressing.nonce()}" data-suggest="${suggest}">${inline("site")}</script>`
    : html`<script src="${scriptUrl(urls, "site")}" data-suggest="${suggest}"></script>`;
}

/** The scripts that the page and the skin have asked for. */
export function pageScripts(dressing: Dressing): Html {
  const { urls, context } = dressing;
  const names = [...dressing.scripts];
  if (context.options.jsmode === "inline") {
    // An inline module waits for the whole page, as a deferred script does.
    return html`${names.map((name) => html`<script type="module" nonce="${dressing.nonce()}">${inline(name)}</script>`)}`;
  }
  const sources =
    context.options.jsmode === "bundled" && names.length > 1
      ? [urls.to("/builtin", { m: names.map((name) => `${name}.js`).join(), id: BUILD })]
      : names.map((name) => scriptUrl(urls, name));
  return html`${sources.map((source) => html`<script defer src="${source}"></script>`)}`;
}

function inline(name: string): Html {
  return trusted((readScript(`${name}.js`) ?? "").replace(/<(?=\/script)/gi, "<\\"));
}
