import { lazy, type Route } from "../route.ts";

const files = lazy(() => import("./files.ts"));
const sitemap = lazy(() => import("./sitemap.ts"));
const skins = lazy(() => import("./skins.ts"));

const drafts = [..."123456789"].map(
  (digit): Route => ({ path: `/draft${digit}`, needs: "nothing", get: skins("enterDraft") }),
);

export const assetRoutes: Route[] = [
  { path: "/style.css", needs: "nothing", get: files("sendStyleSheet") },
  { path: "/script.js", needs: "nothing", get: files("sendSkinScript") },
  { path: "/builtin", needs: "nothing", get: files("sendScript") },
  { path: "/logo", needs: "nothing", get: files("sendImage") },
  { path: "/background", needs: "nothing", get: files("sendImage") },
  { path: "/favicon.ico", needs: "nothing", get: files("sendImage") },
  { path: "/sitemap", needs: "nothing", get: sitemap("showSitemap") },
  { path: "/skins", needs: "nothing", get: skins("showSkins") },
  ...drafts,
];
