import type { Route } from "../route.ts";

export const ticketRoutes: Route[] = [];
