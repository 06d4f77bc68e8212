import { lazy, type Route } from "../route.ts";

const login = lazy(() => import("./login.ts"));
const account = lazy(() => import("./account.ts"));

export const loginRoutes: Route[] = [
  { path: "/login", needs: "nothing", get: login("showLogin"), post: login("logIn"), isVolatile: true },
  { path: "/logout", needs: "nothing", get: account("showAccount"), post: account("logOut") },
  { path: "/my", needs: "nothing", get: account("showAccount") },
  { path: "/password", needs: "changePassword", get: account("showAccount"), post: account("changePassword") },
];
