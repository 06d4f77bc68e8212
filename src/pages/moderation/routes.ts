import { lazy, type Route } from "../route.ts";

const queue = lazy(() => import("./queue.ts"));
const decision = lazy(() => import("./decide.ts"));

export const moderationRoutes: Route[] = [
  {
    path: "/modreq",
    needs: ["moderateWiki", "moderateTickets", "moderateForum"],
    get: queue("showQueue"),
    post: decision("decide"),
  },
];
