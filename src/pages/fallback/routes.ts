// The fixed list of Fossil's pages that `fallback:` hands to stock Fossil. Stock shows private and held content to
// anyone who may read, so a page that can show artifacts is handed over only for a visitor from whom nothing is hidden.
import { lazy, type Needs, type Route } from "../route.ts";

const stock = lazy(() => import("./stock.ts"));

const ADMIN_PAGES = `access_log admin_log admin_sql admin_th1 errorlog rcvfrom rcvfromlist repo_schema repo_stat1 secaudit0
  setup_adunit setup_chat setup_login_group setup_notification setup_robot setup_settings setup_skin_admin setup_timeline
  shun subscribers tktsetup tktsetup_change tktsetup_com tktsetup_editpage tktsetup_keytplt
  tktsetup_newpage tktsetup_reportlist tktsetup_rpttplt tktsetup_tab tktsetup_timeline tktsetup_viewpage waliassetup
  xfersetup xfersetup_com xfersetup_commit xfersetup_push xfersetup_ticket cachestat extfilelist setup_ucap_list
  setup_ulist_notes takeitprivate urllist`;

const ARTIFACT_PAGES = `artifact_stats bigbloblist bloblist brtimeline ci_tags fileage hexdump phantoms reports stat
  tagtimeline thisdayinhistory timewarps ambiguous deltachain hash-collisions mlink repo-tabsize`;

function handed(
  pages: string,
  needs: Needs,
  handler: "handOver" | "handOverChat" | "handOverArtifacts" = "handOver",
): Route[] {
  const load = stock(handler);
  return pages.split(/\s+/).map((page) => ({ path: `/${page}`, needs, get: load, post: load, isVolatile: true }));
}

export const fallbackRoutes: Route[] = [
  ...handed("alerts subscribe unsubscribe renew contact_admin register reqpwreset resetpw captcha-audio", "nothing"),
  ...handed("help version markup_help mimetype_list pikchrshow cookies sitemap-timeline", "nothing"),
  ...handed("announce", "announce"),
  ...handed("chat chat-poll chat-send chat-delete chat-download chat-fetch-one chat-query", "chat", "handOverChat"),
  ...handed("rptview", "readTickets", "handOverArtifacts"),
  ...handed("rptnew rptedit rptsql", "editReports", "handOverArtifacts"),
  ...handed(ARTIFACT_PAGES, "readFiles", "handOverArtifacts"),
  ...handed("sqlar download", "downloadArchives", "handOverArtifacts"),
  ...handed(ADMIN_PAGES, "administer"),
  { path: "/stock/style.css", needs: "nothing", get: stock("sendStockAsset"), isVolatile: true },
  { path: "/stock/builtin", needs: "nothing", get: stock("sendStockAsset"), isVolatile: true },
];
