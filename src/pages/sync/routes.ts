import { lazy, type Route } from "../route.ts";

const sync = lazy(() => import("./sync.ts"));

/** Chosen by content type, whatever the path. The protocol has its own login, and checks capabilities card by card. */
export const syncRoute: Route = { path: "/xfer", needs: "nothing", post: sync("answerClient") };
