import type { Request } from "../../web/request.ts";
import { failAsJson } from "../editor/routes.ts";
import { lazy, type Route } from "../route.ts";
import { failAsFossil } from "./envelope.ts";

const records = lazy(() => import("./records.ts"));
const fossilWiki = lazy(() => import("./fossil-wiki.ts"));
const fossilLogin = lazy(() => import("./fossil-login.ts"));
const ajax = lazy(() => import("./wikiajax.ts"));

/** The right to change a page depends on the page, and is checked again for each. */
const SOME_WRITE = ["editWiki", "createWiki"] as const;

/** A command of Fossil's JSON API. Its replies hold the time, so none is kept. */
function command(name: string, route: Omit<Route, "path">): Route {
  return { ...route, path: `/json/${name}`, fail: failAsFossil(name), isVolatile: true };
}

/** Fossil's commands that only read take their arguments from the query or from a posted payload. */
function either(handler: Route["get"]): Pick<Route, "get" | "post"> {
  return { get: handler, post: handler };
}

/** Any other request under these paths is for a wiki page named "page" or "pages", or for one below it. */
function isForRecord({ method, path, query }: Request): boolean {
  const isBare = /^\/wiki\/pages?\/?$/.test(path);
  return method === "POST" ? isBare : isBare ? new URLSearchParams(query).has("title") : path.endsWith(".json");
}

export const wikiApiRoutes: Route[] = [
  {
    path: "/wiki/pages.json",
    accepts: ({ path }) => path === "/wiki/pages.json",
    needs: "readWiki",
    get: records("listRecords"),
    fail: failAsJson,
  },
  { path: "/wiki/pages", accepts: isForRecord, needs: "readWiki", get: records("getRecord"), fail: failAsJson },
  {
    path: "/wiki/page",
    accepts: isForRecord,
    needs: "readWiki",
    postNeeds: SOME_WRITE,
    get: records("getRecord"),
    post: records("postRecord"),
    fail: failAsJson,
  },

  command("login", { needs: "nothing", ...either(fossilLogin("logIn")) }),
  command("logout", { needs: "nothing", ...either(fossilLogin("logOut")) }),
  command("whoami", { needs: "nothing", ...either(fossilLogin("whoAmI")) }),
  command("wiki", { needs: "nothing", ...either(fossilWiki("refuseUnknown")) }),
  command("wiki/list", { needs: "readWiki", ...either(fossilWiki("list")) }),
  command("wiki/get", { needs: "readWiki", ...either(fossilWiki("get")) }),
  command("wiki/diff", { needs: "readWiki", ...either(fossilWiki("diff")) }),
  command("wiki/preview", { needs: "editWiki", post: fossilWiki("preview") }),
  command("wiki/create", { needs: "createWiki", post: fossilWiki("create") }),
  command("wiki/save", { needs: SOME_WRITE, post: fossilWiki("save") }),

  { path: "/wikiajax/list", needs: "readWiki", ...either(ajax("list")), fail: failAsJson },
  { path: "/wikiajax/fetch", needs: "readWiki", ...either(ajax("fetchPage")), fail: failAsJson },
  { path: "/wikiajax/preview", needs: SOME_WRITE, post: ajax("preview"), fail: failAsJson },
  { path: "/wikiajax/save", needs: "readWiki", postNeeds: SOME_WRITE, post: ajax("save"), fail: failAsJson },
];
