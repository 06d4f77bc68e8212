import { type Html, html, trusted } from "../format/html.ts";
import { HTML_TYPE, type Response } from "../web/response.ts";
import { imageUrl, styleSheetUrl } from "./asset-urls.ts";
import { chooseSkin, wishCookies } from "./choice.ts";
import { renderTemplate, startInterpreter } from "./commands.ts";
import type { SkinContext } from "./context.ts";
import { Dressing } from "./dressing.ts";
import { isDraftName } from "./names.ts";
import type { Link, Page } from "./page.ts";
import { securityHeaders } from "./policy.ts";
import { pageScripts, siteScript } from "./scripts.ts";
import { builtInSkin } from "./skin.ts";

export type { SkinContext, SkinOptions } from "./context.ts";

/** Wraps a page in the site's skin. */
export function dress(page: Page, context: SkinContext): Response {
  const dressing = new Dressing(page, page.ignoresSkin ? builtInSkin("default") : chooseSkin(context), context);
  const body = assemble(dressing).toString();
  const headers = {
    "content-type": HTML_TYPE,
    ...securityHeaders(context.repo, dressing.usedNonce),
    ...(dressing.isVolatile && { "cache-control": "no-store" }),
  };
  return { status: page.status ?? 200, headers, cookies: wishCookies(context.request), body };
}

/** A header may open the document itself, and a footer may close it, as those of older skins do. */
function assemble(dressing: Dressing): Html {
  const { page, skin, context } = dressing;
  const th = startInterpreter(dressing);
  const [headerSource, footerSource] = [skin.part("header"), skin.part("footer")];
  const opensItself = /<body/i.test(headerSource);
  const header = trusted(renderTemplate(th, headerSource));
  th.frame.unset("title");
  const footer = trusted(renderTemplate(th, footerSource));
  const scripts = html`${opensItself && siteScript(dressing)}${pageScripts(dressing)}`;
  return html`<!DOCTYPE html>
${!opensItself && opening(dressing)}${header}${submenu(dressing.actions)}<div class="content">
${!headerSource.includes("breadcrumbs") && dressing.breadcrumbs}${draftNotice(dressing)}${context.message}${page.body}
</div>
${/<\/body>/i.test(footerSource) ? html`${scripts}\n${footer}` : html`${footer}${scripts}\n</body>\n</html>\n`}`;
}

function opening(dressing: Dressing): Html {
  const { page, skin, urls, feature, pageName, context } = dressing;
  const { repo } = context;
  const title = repo === undefined ? page.title : `${dressing.projectName}: ${page.title}`;
  return html`<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${page.base !== undefined && html`<base href="${urls.mount}${page.base}">\n`}<title>${title}</title>
<link rel="stylesheet" href="${styleSheetUrl(urls, repo, skin)}">
<link rel="icon" href="${imageUrl(urls, repo, "icon")}">
${repo && html`<link rel="alternate" type="application/rss+xml" title="Timeline" href="${urls.to("/timeline.rss")}">\n`}${siteScript(dressing)}
</head>
<body class="${feature} rpage-${pageName} cpage-${pageName}${page.isWide && " is-wide"}">
`;
}

function submenu(actions: readonly Link[]): Html | false {
  const item = ({ label, href, isCurrent }: Link): Html => {
    const name = label.toLowerCase().replace(/[^a-z0-9]+/g, "-");
    return html`<a class="label sml-${name}" href="${href}"${isCurrent && html` aria-current="page"`}>${label}</a>\n`;
  };
  return (
    actions.length > 0 && html`<div class="submenu" role="navigation" aria-label="Page">\n${actions.map(item)}</div>\n`
  );
}

/** A draft that a cookie chose would otherwise pass for the real site. */
function draftNotice(dressing: Dressing): Html | false {
  const { skin, urls } = dressing;
  return (
    isDraftName(skin.name) &&
    !dressing.parameters.has("once") &&
    html`<div class="notice info">This is a draft of the skin. <a href="${urls.to("/skins", { skin: "" })}">Leave the draft</a></div>`
  );
}
