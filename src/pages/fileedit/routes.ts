import { lazy, type Route } from "../route.ts";

const edit = lazy(() => import("./edit.ts"));

export const fileeditRoutes: Route[] = [
  { path: "/fileedit", needs: "checkIn", get: edit("showEditor"), post: edit("save") },
];
