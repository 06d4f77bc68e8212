import { editorRoutes } from "../editor/routes.ts";
import type { Route } from "../route.ts";

export const wikiRoutes: Route[] = [...editorRoutes];
