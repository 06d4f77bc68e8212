import { type Html, html } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import { mayOpen } from "../assets/sitemap.ts";
import type { Visit } from "../visit.ts";

type Entry = readonly [label: string, path: string, purpose: string];

const GROUPS: Readonly<Record<string, readonly Entry[]>> = {
  People: [
    ["Users", "/setup_ulist", "Accounts, roles and what each may do"],
    ["Access", "/setup_access", "Ways to log in, HTTPS and public pages"],
    ["Moderation", "/setup_modreq", "Which changes wait for approval"],
  ],
  Content: [
    ["Project", "/setup_config", "Name, description, front page and menu"],
    ["Wiki", "/setup_wiki", "Special pages, editable files and trusted HTML"],
    ["Interwiki", "/intermap", "Short links to other sites"],
    ["Search", "/srchsetup", "What can be searched"],
  ],
  Appearance: [
    ["Skin", "/setup_skin", "Choose the site's look"],
    ["Skin editor", "/setup_skinedit", "Change the style sheet, header and footer"],
    ["Images", "/setup_logo", "Logo, icon and background"],
  ],
};

/** Offered when the control file has `fallback:`. */
const IN_FOSSIL: readonly Entry[] = [
  ["All settings", "/setup_settings", "Every setting that Fossil has"],
  ["Tickets", "/tktsetup", "Their fields and Fossil's pages for them"],
  ["Notification", "/setup_notification", "Alerts by e-mail"],
  ["Access log", "/access_log", "Attempts to log in"],
  ["Admin log", "/admin_log", "Changes made by administrators"],
  ["Shunning", "/shun", "Ban artifacts from the repository"],
];

/** /setup: the admin pages that the visitor may open. */
export function showOverview(visit: Visit): Page {
  const tile = ([label, path, purpose]: Entry): Html =>
    html`<li data-item><a href="${visit.urls.to(path)}">${label}</a><span class="muted">${purpose}</span></li>`;
  const offered = visit.options.fallback === undefined ? GROUPS : { ...GROUPS, "In stock Fossil": IN_FOSSIL };
  const groups = Object.entries(offered).map(([heading, entries]) => {
    const open = entries.filter(([, path]) => mayOpen(visit, path));
    return html`<h2 class="section">${heading}</h2><ul class="setup-tiles">${open.map(tile)}</ul>`;
  });
  return { title: "Admin", body: html`${groups}` };
}
