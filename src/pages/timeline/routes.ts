import { lazy, type Route } from "../route.ts";

const timeline = lazy(() => import("./timeline.ts"));
const feed = lazy(() => import("./feed.ts"));
const branches = lazy(() => import("./branches.ts"));

/** Each kind of event needs its own capability, and any one opens the page. */
export const READS_EVENTS = ["readFiles", "readWiki", "readTickets", "readForum"] as const;

export const timelineRoutes: Route[] = [
  { path: "/timeline", needs: READS_EVENTS, get: timeline("showTimeline") },
  { path: "/timeline.rss", needs: READS_EVENTS, get: feed("sendFeed") },
  { path: "/brlist", needs: "readFiles", get: branches("showBranches") },
  { path: "/taglist", needs: "readFiles", get: branches("showTags") },
  { path: "/leaves", needs: "readFiles", get: branches("showLeaves") },
];
