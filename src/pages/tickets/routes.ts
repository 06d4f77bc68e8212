import { lazy, type Route } from "../route.ts";

const list = lazy(() => import("./list.ts"));
const view = lazy(() => import("./view.ts"));
const history = lazy(() => import("./history.ts"));
const edit = lazy(() => import("./edit.ts"));
const moderation = lazy(() => import("../moderation/decide.ts"));

export const ticketRoutes: Route[] = [
  { path: "/ticket", needs: ["readTickets", "createTickets"], get: list("showTickets") },
  { path: "/reportlist", needs: ["readTickets", "createTickets"], get: list("showTickets") },
  { path: "/tktview", needs: "readTickets", get: view("showTicket") },
  { path: "/tkthistory", needs: "readTickets", get: history("showHistory") },
  { path: "/tkttimeline", needs: "readTickets", get: history("showTimeline") },
  {
    path: "/tinfo",
    needs: "readTickets",
    postNeeds: "moderateTickets",
    get: history("showChange"),
    post: moderation("decide"),
  },
  { path: "/tktnew", needs: "createTickets", get: edit("showNewTicket"), post: edit("createTicket") },
  { path: "/tktedit", needs: "appendTickets", get: edit("showEditor"), post: edit("changeTicket") },
];
