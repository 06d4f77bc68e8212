// In a file of its own, because it needs a process that has loaded nothing yet.
import { createRequire } from "node:module";
import { expect, it, vi } from "vitest";
import { addArtifact } from "../support/history.ts";
import { testSite } from "../support/site.ts";

vi.mock("../../src/modules/load.ts", () => {
  throw new Error("A host without modules must not load their code.");
});

const LIBRARIES = ["highlight.js", "temml", "pikchr-js"];

it("loads each drawing library only when a page uses it, and nothing for modules", async () => {
  const site = testSite();
  async function loadedAfter(text) {
    addArtifact(site.repo, { kind: "wiki", name: "P", mimetype: "text/x-markdown", text, date: text.length });
    expect((await site.get("/wiki?name=P")).status).toBe(200);
    const files = Object.keys(createRequire(import.meta.url).cache);
    return LIBRARIES.filter((name) => files.some((file) => file.includes(`/node_modules/${name}/`)));
  }
  const parts = ["{{toc}} at $5", "```c\nint x;\n```", "$x^2$", "```pikchr\nbox\n```"];
  for (const count of parts.keys()) {
    expect(await loadedAfter(parts.slice(0, count + 1).join("\n\n"))).toEqual(LIBRARIES.slice(0, count));
  }
});
