import type { Route } from "../route.ts";

export const codeRoutes: Route[] = [];
