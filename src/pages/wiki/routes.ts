import type { Route } from "../route.ts";

export const wikiRoutes: Route[] = [];
