import { failAsJson } from "../editor/routes.ts";
import { lazy, type Route } from "../route.ts";

const edit = lazy(() => import("./edit.ts"));

export const fileeditRoutes: Route[] = [
  { path: "/fileedit", needs: "checkIn", get: edit("showEditor"), post: edit("save") },
  { path: "/editor/news/file", needs: "checkIn", get: edit("sendNews"), fail: failAsJson },
];
