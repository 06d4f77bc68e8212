import type { Route } from "../route.ts";

export const technoteRoutes: Route[] = [];
