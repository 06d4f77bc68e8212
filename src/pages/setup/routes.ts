import { lazy, type Route } from "../route.ts";

const overview = lazy(() => import("./overview.ts"));
const userList = lazy(() => import("./user-list.ts"));
const user = lazy(() => import("./user.ts"));
const settings = lazy(() => import("./settings.ts"));
const images = lazy(() => import("./images.ts"));
const interwiki = lazy(() => import("./interwiki.ts"));
const skin = lazy(() => import("./skin.ts"));
const editor = lazy(() => import("./skin-editor.ts"));

const settingsForm = { get: settings("showSettings"), post: settings("saveSettings") };

export const setupRoutes: Route[] = [
  { path: "/setup", needs: "administer", get: overview("showOverview") },
  { path: "/setup_ulist", needs: "administer", get: userList("listAllUsers") },
  { path: "/setup_uedit", needs: "administer", get: user("showUser"), post: user("submitUser") },
  { path: "/setup_config", needs: "setUp", ...settingsForm },
  { path: "/setup_access", needs: "setUp", ...settingsForm },
  { path: "/setup_modreq", needs: "setUp", ...settingsForm },
  { path: "/setup_wiki", needs: "setUp", ...settingsForm },
  { path: "/srchsetup", needs: "administer", ...settingsForm },
  { path: "/setup_logo", needs: "administer", get: images("showImages"), post: images("saveImage") },
  { path: "/intermap", needs: "setUp", get: interwiki("showInterwiki"), post: interwiki("saveInterwiki") },
  { path: "/setup_skin", needs: "administer", get: skin("showSkinChoice"), post: skin("saveSkinChoice") },
  { path: "/setup_skinedit", needs: "administer", get: editor("showEditor"), post: editor("saveSkin") },
  { path: "/setup_skinpreview", needs: "administer", get: skin("showSample") },
];
