import { lazy, type Route } from "../route.ts";

const view = lazy(() => import("./view.ts"));
const edit = lazy(() => import("./edit.ts"));

export const technoteRoutes: Route[] = [
  { path: "/technote", needs: "readWiki", get: view("showTechnote") },
  { path: "/event", needs: "readWiki", get: view("showTechnote") },
  {
    path: "/technoteedit",
    needs: "checkIn",
    postNeeds: ["editWiki", "createWiki"],
    get: edit("showEditor"),
    post: edit("save"),
  },
];
