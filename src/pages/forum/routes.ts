import { lazy, type Route } from "../route.ts";

const list = lazy(() => import("./list.ts"));
const thread = lazy(() => import("./thread.ts"));
const forms = lazy(() => import("./forms.ts"));
const save = lazy(() => import("./save.ts"));

export const forumRoutes: Route[] = [
  { path: "/forum", needs: "readForum", get: list("showThreads") },
  { path: "/forummain", needs: "readForum", get: list("showThreads") },
  { path: "/forumpost", needs: "readForum", get: thread("showThread") },
  { path: "/forumthread", needs: "readForum", get: thread("showThread") },
  { path: "/forumnew", needs: "postForum", get: forms("showNewThread"), post: save("startThread") },
  { path: "/forume1", needs: "postForum", get: forms("showNewThread"), post: save("startThread") },
  { path: "/forumedit", needs: "postForum", get: forms("showPostForm"), post: save("savePost") },
  { path: "/forume2", needs: "postForum", get: forms("showPostForm"), post: save("savePost") },
];
