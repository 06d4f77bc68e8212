import { lazy, type Route } from "../route.ts";

const files = lazy(() => import("./files.ts"));

export const assetRoutes: Route[] = [
  { path: "/style.css", needs: "nothing", get: files("sendStyleSheet") },
  { path: "/builtin", needs: "nothing", get: files("sendScript") },
];
