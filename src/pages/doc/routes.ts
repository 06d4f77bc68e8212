import type { Route } from "../route.ts";

export const docRoutes: Route[] = [];
