import { failAsJson } from "../editor/routes.ts";
import { lazy, type Needs, type Route } from "../route.ts";

const page = lazy(() => import("./page.ts"));

const ANY_READER: Needs = ["readWiki", "readFiles", "readTickets", "readForum"];

export const searchRoutes: Route[] = [
  { path: "/search", needs: ANY_READER, get: page("showSearch") },
  { path: "/search/suggestions.json", needs: ANY_READER, get: page("sendSuggestions"), fail: failAsJson },
  { path: "/wikisrch", needs: "readWiki", get: page("showWikiSearch") },
  { path: "/docsrch", needs: "readFiles", get: page("showDocumentSearch") },
  { path: "/tktsrch", needs: "readTickets", get: page("showTicketSearch") },
];
