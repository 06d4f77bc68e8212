// The addresses of a page's assets. Each has an `id` that changes with its content, so a browser may keep it for good.
import { digest, shortHash } from "../format/hash.ts";
import type { Repository } from "../repo/repository.ts";
import { BUILD } from "../runtime/embedded.ts";
import type { Urls } from "../web/urls.ts";
import type { Skin } from "./skin.ts";

/** The images, by the start of their settings' names. */
export const IMAGE_PATHS = { logo: "/logo", background: "/background", icon: "/favicon.ico" } as const;
export type ImageName = keyof typeof IMAGE_PATHS;

export function storedImage(repo: Repository | undefined, name: ImageName): Buffer | undefined {
  const bytes = repo?.config.bytes(`${name}-image`);
  return bytes?.length ? bytes : undefined;
}

export function imageId(bytes: Buffer | undefined): string {
  return bytes === undefined ? BUILD : checksum(bytes);
}

export function imageUrl(urls: Urls, repo: Repository | undefined, name: ImageName): string {
  return urls.to(IMAGE_PATHS[name], { id: imageId(storedImage(repo, name)) });
}

export function styleSheetId(skin: Skin, repo: Repository | undefined): string {
  if (skin.isBuiltIn) {
    return BUILD;
  }
  const css = skin.part("css");
  const images = css.includes("_image_url") ? (["logo", "background"] as const) : [];
  return checksum([BUILD, css, skin.part("details"), ...images.map((name) => imageId(storedImage(repo, name)))].join());
}

/** It names the skin, so that the sheet depends on no cookie. */
export function styleSheetUrl(urls: Urls, repo: Repository | undefined, skin: Skin): string {
  return urls.to("/style.css", { id: styleSheetId(skin, repo), for: skin.name });
}

export function scriptUrl(urls: Urls, name: string): string {
  return urls.to(`/builtin/${name}.js`, { id: BUILD });
}

function checksum(content: string | Buffer): string {
  return shortHash(digest("sha1", content));
}
