import { type InputOptions, type OutputChunk, type OutputOptions, rolldown } from "rolldown";

/** Names are kept, so that the stack traces in a host's log can be read. */
const MINIFY = { compress: true, mangle: false, codegen: { removeWhitespace: true, asciiOnly: true } };

/** The files of all that has been bundled, for the licence notices. */
export const bundledFiles = new Set<string>();

/** By default, CommonJS for Node. */
export async function bundle(input: InputOptions, output: OutputOptions = {}): Promise<OutputChunk[]> {
  const bundler = await rolldown({ platform: "node", checks: { pluginTimings: false }, ...input });
  const files = await bundler.generate({ format: "cjs", minify: MINIFY, comments: false, ...output });
  await bundler.close();
  const chunks = files.output.filter((file) => file.type === "chunk");
  for (const file of chunks.flatMap((chunk) => chunk.moduleIds)) {
    bundledFiles.add(file);
  }
  return chunks;
}

/** One file that needs no other. */
export async function bundleWhole(input: InputOptions, output: OutputOptions = {}): Promise<string> {
  const chunks = await bundle(input, { codeSplitting: false, ...output });
  return chunks.map(({ code }) => code).join("");
}
