import { failAsJson } from "../editor/routes.ts";
import { lazy, type Route } from "../route.ts";

const view = lazy(() => import("./view.ts"));
const edit = lazy(() => import("./edit.ts"));

const editing = {
  needs: "checkIn",
  postNeeds: ["editWiki", "createWiki"],
  get: edit("showEditor"),
  post: edit("save"),
} as const;

export const technoteRoutes: Route[] = [
  { path: "/technote", needs: "readWiki", get: view("showTechnote") },
  { path: "/event", needs: "readWiki", get: view("showTechnote") },
  { path: "/technoteedit", ...editing },
  { path: "/eventedit", ...editing },
  { path: "/editor/news/technote", needs: "readWiki", get: edit("sendNews"), fail: failAsJson },
];
