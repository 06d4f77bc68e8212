import { failAsJson } from "../editor/routes.ts";
import { lazy, type Route } from "../route.ts";

const list = lazy(() => import("./list.ts"));
const info = lazy(() => import("./info.ts"));
const moderation = lazy(() => import("../moderation/decide.ts"));
const send = lazy(() => import("./send.ts"));
const change = lazy(() => import("./change.ts"));

/** Which of the two is needed depends on the target, and is checked in target.ts. */
const READ = ["readWiki", "readTickets"] as const;

export const attachmentRoutes: Route[] = [
  { path: "/attachlist", needs: READ, get: list("showAttachments") },
  { path: "/attachdownload", needs: READ, get: send("sendDownload") },
  { path: "/attachview", needs: READ, get: send("sendInline") },
  { path: "/attachimage", needs: READ, get: send("sendInline") },
  {
    path: "/ainfo",
    needs: READ,
    postNeeds: ["moderateWiki", "moderateTickets"],
    get: info("showAttachment"),
    post: moderation("decide"),
  },
  { path: "/attachadd", needs: "attach", get: list("showUploadForm"), post: change("upload") },
  { path: "/attachdelete", needs: ["editWiki", "editTickets"], post: change("remove") },
  { path: "/editor/attach", needs: "attach", post: change("uploadFromEditor"), fail: failAsJson },
];
