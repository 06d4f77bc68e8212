import { type LazyHandler, lazy, type Route } from "../route.ts";
import { READS_EVENTS } from "../timeline/routes.ts";

const info = lazy(() => import("./info.ts"));
const checkin = lazy(() => import("./checkin.ts"));
const amend = lazy(() => import("./amend.ts"));
const folder = lazy(() => import("./folder.ts"));
const file = lazy(() => import("./file.ts"));
const raw = lazy(() => import("./raw.ts"));
const history = lazy(() => import("./file-history.ts"));
const compare = lazy(() => import("./compare.ts"));
const zip = lazy(() => import("./zip.ts"));
const tarball = lazy(() => import("./tarball.ts"));

function reading(paths: string, get: LazyHandler): Route[] {
  return paths.split(" ").map((path) => ({ path, needs: "readFiles", get }));
}

export const codeRoutes: Route[] = [
  { path: "/info", needs: READS_EVENTS, get: info("showInfo") },
  ...reading("/ci /vinfo", checkin("showCheckin")),
  { path: "/ci_edit", needs: "checkIn", get: amend("showAmendForm"), post: amend("amendCheckin") },
  ...reading("/dir", folder("showFolder")),
  ...reading("/tree", folder("showTree")),
  ...reading("/file", file("showFile")),
  ...reading("/artifact /whatis", file("showArtifact")),
  ...reading("/raw /secureraw", raw("sendRaw")),
  ...reading("/finfo", history("showFileHistory")),
  ...reading("/annotate /blame /praise", history("showBlame")),
  ...reading("/vdiff", compare("compareCheckins")),
  ...reading("/vpatch", compare("sendPatch")),
  ...reading("/fdiff", compare("compareFiles")),
  { path: "/zip", needs: "downloadArchives", get: zip("sendZip") },
  { path: "/tarball", needs: "downloadArchives", get: tarball("sendTarball") },
];
