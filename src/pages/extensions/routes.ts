import { lazy, type Route } from "../route.ts";

const ext = lazy(() => import("./ext.ts"));
const moduleFiles = lazy(() => import("./module-files.ts"));

export const extensionRoutes: Route[] = [
  { path: "/ext", needs: "nothing", get: ext("runExtension"), post: ext("runExtension"), isVolatile: true },
  { path: "/module", needs: "nothing", get: moduleFiles("sendModuleFile"), isVolatile: true },
];
