// The style sheet, scripts and images that pages link to.
import { BadInput, NotFound } from "../../format/errors.ts";
import { readAsset } from "../../runtime/assets.ts";
import { BUILD } from "../../runtime/embedded.ts";
import { IMAGE_PATHS, type ImageName, imageId, storedImage, styleSheetId } from "../../skin/asset-urls.ts";
import { chooseSkin } from "../../skin/choice.ts";
import type { SkinContext } from "../../skin/context.ts";
import { BUILT_IN_SKINS } from "../../skin/names.ts";
import { readScript } from "../../skin/scripts.ts";
import { builtInSkin } from "../../skin/skin.ts";
import { sharedPart, styleSheet } from "../../skin/style-sheet.ts";
import { type Response, respond, withHeaders } from "../../web/response.ts";

const SCRIPT_TYPE = "text/javascript; charset=utf-8";
const SVG_TYPE = "image/svg+xml";

/** The same replies as the routes give, for a page that has no repository. Undefined for any other path. */
export function answerAsset(context: SkinContext): Response | undefined {
  const { path } = context.request;
  if (path === "/style.css") {
    return sendStyleSheet(context);
  }
  if (/^\/builtin(?:\/|$)/.test(path)) {
    return sendScript(context);
  }
  return imageAt(path) && sendImage(context);
}

/** /style.css?for=SKIN: without a name, for the skin that a page would get. */
export function sendStyleSheet(context: SkinContext): Response {
  const name = parameter(context, "for");
  const skin = name !== undefined && BUILT_IN_SKINS.has(name) ? builtInSkin(name) : chooseSkin(context, name);
  const response = respond(styleSheet(skin, context), "text/css; charset=utf-8");
  return keptUnder(styleSheetId(skin, context.repo), response, context);
}

/** /script.js: the skin's own script, which older headers link to. */
export function sendSkinScript(context: SkinContext): Response {
  const response = respond(sharedPart(chooseSkin(context), "js", context), SCRIPT_TYPE);
  return keptUnder(undefined, response, context);
}

/** /builtin/NAME.js, or /builtin?m=A.js,B.js for several in one. */
export function sendScript(context: SkinContext): Response {
  const list = context.request.path.slice("/builtin/".length) || parameter(context, "m") || parameter(context, "name");
  if (!list) {
    throw new BadInput('The parameter "name" is missing.');
  }
  const scripts = [...new Set(list.split(","))].map((filename) => {
    const script = readScript(filename);
    if (script === undefined) {
      throw new NotFound("There is no such built-in file.");
    }
    return script;
  });
  return keptUnder(BUILD, respond(scripts.join(""), SCRIPT_TYPE), context);
}

/** /logo, /background and /favicon.ico: the repository's image, or else ours. */
export function sendImage(context: SkinContext): Response {
  const { repo, request } = context;
  const name = imageAt(request.path);
  if (name === undefined) {
    throw new NotFound("There is no such image.");
  }
  const bytes = storedImage(repo, name);
  const storedType = /^image\/[\w.+-]+$/.exec(repo?.config.text(`${name}-mimetype`)?.trim() ?? "")?.[0];
  const response =
    bytes === undefined
      ? respond(readAsset(`skins/images/${name === "background" ? "blank" : "logo"}.svg`), SVG_TYPE)
      : respond(bytes, storedType ?? "image/gif");
  // An SVG that is opened by itself is a document, and could hold a script.
  const sandboxed = withHeaders(response, { "content-security-policy": "sandbox" });
  return keptUnder(imageId(bytes), sandboxed, context);
}

function imageAt(path: string): ImageName | undefined {
  return (Object.keys(IMAGE_PATHS) as ImageName[]).find((name) => IMAGE_PATHS[name] === path);
}

/** Only a request that names the content by its present id may be kept for good. */
function keptUnder(id: string | undefined, response: Response, context: SkinContext): Response {
  const life = id !== undefined && parameter(context, "id") === id ? "public, max-age=31536000, immutable" : "no-cache";
  return withHeaders(response, { "cache-control": life, "x-content-type-options": "nosniff" });
}

function parameter({ request }: SkinContext, name: string): string | undefined {
  return new URLSearchParams(request.query).get(name) ?? undefined;
}
