import { BadInput, TooLarge } from "../../format/errors.ts";
import { type Html, html } from "../../format/html.ts";
import { MAX_IMAGE_BYTES } from "../../format/limits.ts";
import { decodeText } from "../../format/text.ts";
import { type ImageName, imageUrl, storedImage } from "../../skin/asset-urls.ts";
import type { Page } from "../../skin/page.ts";
import { orShowAgain } from "../form-again.ts";
import { field, hiddenFields } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { adminPage, applyChange } from "./frame.ts";

const IMAGES: Readonly<Record<ImageName, readonly [label: string, use: string]>> = {
  logo: ["Logo", "Shown beside the project's name."],
  icon: ["Icon", "Shown on the browser's tab. It should be square."],
  background: ["Background", "For skins that ask for one. The built-in skins do not."],
};
const NAMES = Object.keys(IMAGES) as ImageName[];

/** How each kind of image starts, in hexadecimal. A file's name is no guide to what it holds. */
const SIGNATURES: Readonly<Record<string, RegExp>> = {
  "image/png": /^89504e47/,
  "image/jpeg": /^ffd8ff/,
  "image/gif": /^47494638/,
  "image/webp": /^52494646.{8}57454250/,
  "image/avif": /^.{8}66747970617669/,
  "image/vnd.microsoft.icon": /^00000100/,
};
const SIGNATURE_BYTES = 12;

/** /setup_logo */
export function showImages(visit: Visit): Page {
  return adminPage(visit, "Images", html`${NAMES.map((name) => imageForm(visit, name))}`);
}

/** `image` says which; `file` replaces it, and `reset` removes it. */
export function saveImage(visit: Visit): Reply {
  const { repo, params, urls } = visit;
  const name = params.choice("image", NAMES) ?? "logo";
  const save = (): string => {
    if (params.has("reset")) {
      repo.config.delete(`${name}-image`);
      repo.config.delete(`${name}-mimetype`);
      return `Removed the ${name}.`;
    }
    const bytes = params.upload("file")?.bytes;
    if (bytes === undefined) {
      throw new BadInput("Choose a file first.");
    }
    if (bytes.length > MAX_IMAGE_BYTES) {
      throw new TooLarge(`The image is larger than ${MAX_IMAGE_BYTES / 2 ** 20} MB.`);
    }
    repo.config.set(`${name}-mimetype`, imageType(bytes));
    repo.config.set(`${name}-image`, bytes);
    return `Saved the ${name}.`;
  };
  return orShowAgain(visit, showImages, () => applyChange(visit, urls.to("/setup_logo"), save));
}

function imageType(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, SIGNATURE_BYTES);
  const type = Object.keys(SIGNATURES).find((candidate) => SIGNATURES[candidate]?.test(start));
  if (type === undefined && !/^\s*<(?:\?xml|!--|!doctype svg|svg).*(?:<\/svg>|\/>)/is.test(decodeText(bytes))) {
    throw new BadInput("The file is not a PNG, JPEG, GIF, WebP, AVIF, ICO or SVG image.");
  }
  return type ?? "image/svg+xml";
}

function imageForm({ repo, urls }: Visit, name: ImageName): Html {
  const [label, use] = IMAGES[name];
  return html`<form class="card setup-image" method="post" enctype="multipart/form-data" action="${urls.to("/setup_logo")}">
<img src="${imageUrl(urls, repo, name)}" alt="The present ${name}">
<div>${hiddenFields({ image: name })}${field(label, html`<input type="file" name="file" accept="image/*" required>`, use)}
<button class="primary">Upload</button>
${storedImage(repo, name) && html`<button class="danger" name="reset" formnovalidate>Remove</button>`}</div></form>`;
}
