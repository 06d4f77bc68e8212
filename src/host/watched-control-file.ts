import { resolve } from "node:path";
import { fileStamp } from "../repo/stamps.ts";
import { readControlFile } from "./control-file.ts";
import type { HostSettings } from "./settings.ts";

/** Gives the settings as the file now has them, after `adjust`. The file is read again only when it has changed. */
export function watchControlFile(file: string, adjust: (settings: HostSettings) => HostSettings): () => HostSettings {
  const path = resolve(file);
  let known: { stamp: string | undefined; settings: HostSettings } | undefined;
  return () => {
    const stamp = fileStamp(path);
    if (known === undefined || stamp === undefined || stamp !== known.stamp) {
      known = { stamp, settings: adjust(readControlFile(path)) };
    }
    return known.settings;
  };
}
