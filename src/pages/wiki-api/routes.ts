import type { Route } from "../route.ts";

export const wikiApiRoutes: Route[] = [];
