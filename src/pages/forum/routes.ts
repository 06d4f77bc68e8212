import type { Route } from "../route.ts";

export const forumRoutes: Route[] = [];
