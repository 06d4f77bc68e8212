import { writeFileSync } from "node:fs";
import { fossil } from "./fossil.ts";

/** The body that stock Fossil serves to its setup user for an encoded path and query. */
export function stockPage(repositoryPath, target) {
  const control = `${repositoryPath}.stock.cgi`;
  writeFileSync(control, `repository: ${repositoryPath}\nlocalauth\n`);
  const [path, query = ""] = target.split("?");
  const env = {
    GATEWAY_INTERFACE: "CGI/1.1",
    REQUEST_METHOD: "GET",
    SCRIPT_NAME: "/code",
    PATH_INFO: decodeURIComponent(path),
    QUERY_STRING: query,
    HTTP_HOST: "site.test",
    REMOTE_ADDR: "127.0.0.1",
  };
  const reply = fossil([control], { env, encoding: "buffer" });
  return reply.subarray(reply.indexOf("\r\n\r\n") + 4);
}
