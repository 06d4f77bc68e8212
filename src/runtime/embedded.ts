/** What the build records about the executable. */
export interface Manifest {
  readonly version: string;
  /** A digest of all code and assets. */
  readonly build: string;
  readonly names: readonly string[];
}

/** Node copies its whole table of assets at each look-up, so the executable has one, with all of ours end to end. */
export const ARCHIVE_ASSET = "assets";
export type Places = readonly (readonly [name: string, place: readonly [offset: number, length: number]])[];

/** What the executable's loader offers to the code it loads. */
export interface Embedded extends Manifest {
  read(name: string): Buffer;
}

declare global {
  var shaleEmbedded: Embedded | undefined;
}

/** Undefined when running from source, as the in-process tests do. */
export const embedded: Embedded | undefined = globalThis.shaleEmbedded;

export const VERSION: string = embedded?.version ?? "0.0.0-source";

/** Changes whenever the program does, so it belongs in every cache key and asset URL. */
export const BUILD: string = embedded?.build ?? "source";

/** The checkout, with a trailing slash. Only meaningful when running from source. */
export function projectRoot(): string {
  return decodeURIComponent(new URL("../../", import.meta.url).pathname);
}
