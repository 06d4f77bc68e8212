import { lazy, type Route } from "../route.ts";

const versioned = lazy(() => import("./versioned.ts"));
const unversioned = lazy(() => import("./unversioned.ts"));
const rules = lazy(() => import("./rules.ts"));

export const docRoutes: Route[] = [
  { path: "/doc", needs: "readFiles", get: versioned("showDocument") },
  { path: "/uv", needs: "readFiles", get: unversioned("showUnversioned") },
  { path: "/uvlist", needs: "readFiles", get: unversioned("listFiles") },
  { path: "/juvlist", needs: "readFiles", get: unversioned("listFilesAsJson") },
  { path: "/wiki_rules", needs: "nothing", get: rules("showWikiRules") },
  { path: "/md_rules", needs: "nothing", get: rules("showMarkdownRules") },
];
