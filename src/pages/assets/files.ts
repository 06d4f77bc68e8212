import { NotFound } from "../../format/errors.ts";
import { listAssets, readAsset } from "../../runtime/assets.ts";
import { type Response, respond } from "../../web/response.ts";
import type { Visit } from "../visit.ts";

/** /style.css: the base sheet, which is every file in skins/base. */
export function sendStyleSheet(): Response {
  return respond(
    [...listAssets("skins/base"), "skins/default/css.txt"].map(readAsset).join("\n"),
    "text/css; charset=utf-8",
  );
}

/** /builtin/NAME.js: one of the scripts in src/browser. */
export function sendScript({ params }: Visit): Response {
  const asset = `dist/browser/${params.text("name")}`;
  if (!listAssets("dist/browser").includes(asset)) {
    throw new NotFound("There is no such built-in file.");
  }
  return respond(readAsset(asset), "text/javascript; charset=utf-8");
}
