import { json, type Response } from "../../web/response.ts";
import type { Failure } from "../../web/status.ts";
import { lazy, type Route } from "../route.ts";

const services = lazy(() => import("./services.ts"));

export function failAsJson({ message, status }: Failure): Response {
  return json({ error: message }, status);
}

export const editorRoutes: Route[] = [
  {
    path: "/editor/preview",
    needs: ["readWiki", "postForum", "createTickets", "appendTickets", "checkIn"],
    post: services("sendPreview"),
    fail: failAsJson,
  },
  { path: "/editor/pages", needs: "readWiki", get: services("sendPageNames"), fail: failAsJson },
  { path: "/editor/news", needs: "readWiki", get: services("sendNews"), fail: failAsJson },
];
