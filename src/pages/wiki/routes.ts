import { editorRoutes } from "../editor/routes.ts";
import { lazy, type Route } from "../route.ts";

const view = lazy(() => import("./view.ts"));
const home = lazy(() => import("./home.ts"));
const contents = lazy(() => import("./contents.ts"));
const edit = lazy(() => import("./edit.ts"));
const create = lazy(() => import("./create.ts"));
const append = lazy(() => import("./append.ts"));
const undo = lazy(() => import("./undo.ts"));
const resolve = lazy(() => import("./resolve.ts"));
const merge = lazy(() => import("./merge.ts"));
const rename = lazy(() => import("./rename.ts"));
const reports = lazy(() => import("./reports.ts"));
const moderation = lazy(() => import("../moderation/decide.ts"));
const history = lazy(() => import("./history.ts"));
const version = lazy(() => import("./version.ts"));

/** Which of the two is needed depends on the page, and is checked in wiki/rights.ts. */
const WRITE = ["editWiki", "createWiki"] as const;

export const wikiRoutes: Route[] = [
  ...editorRoutes,
  { path: "/", needs: "nothing", get: home("showHome") },
  { path: "/home", needs: "nothing", get: home("showHome") },
  { path: "/index", needs: "nothing", get: home("showHome") },
  { path: "/wiki", needs: "readWiki", get: view("showPage") },
  { path: "/wcontent", needs: "readWiki", get: contents("showContents") },
  { path: "/wfind", needs: "readWiki", get: contents("showContents") },
  { path: "/wikihelp", needs: "readWiki", get: contents("showContents") },
  { path: "/wlinks", needs: "readWiki", get: reports("showLinks") },
  { path: "/wwanted", needs: "readWiki", get: reports("showWanted") },
  { path: "/worphans", needs: "readWiki", get: reports("showOrphans") },
  { path: "/wreview", needs: "readWiki", get: reports("showReview") },

  { path: "/whistory", needs: "readWiki", get: history("showHistory") },
  { path: "/wblame", needs: "readWiki", get: history("showAuthors") },
  {
    path: "/winfo",
    needs: "readWiki",
    postNeeds: "moderateWiki",
    get: version("showVersion"),
    post: moderation("decide"),
  },
  { path: "/wdiff", needs: "readWiki", get: version("showChanges") },

  { path: "/wikinew", needs: "createWiki", get: create("askForName") },
  { path: "/wikisandbox", needs: "readWiki", get: create("showSandbox"), post: create("showSandbox") },
  { path: "/wikiedit", needs: "readWiki", postNeeds: WRITE, get: edit("showEditor"), post: edit("save") },
  { path: "/wikiappend", needs: "appendWiki", get: append("showAppendForm"), post: append("append") },
  { path: "/wikiresolve", needs: "editWiki", get: resolve("showClashes"), post: resolve("resolve") },
  { path: "/wikimerge", needs: "editWiki", post: merge("merge") },
  { path: "/wikirename", needs: "editWiki", get: rename("showRenameForm"), post: rename("rename") },
  { path: "/wikidelete", needs: "editWiki", get: undo("confirmDeletion"), post: undo("remove") },
  { path: "/wikirestore", needs: WRITE, post: undo("restore") },
  { path: "/wikirevert", needs: "editWiki", get: undo("confirmRevert"), post: undo("revert") },
];
