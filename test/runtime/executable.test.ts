// The build rewrites parts of some libraries, which the tests that run from source never see.
import { expect, it } from "vitest";
import { addArtifact } from "../support/history.ts";
import { runCgi, writeControlFile } from "../support/server.ts";
import { newRepository } from "../support/site.ts";

it.each([
  ["common punctuation", "a*“b”*c and *“d”*", "a*“b”*c and <em>“d”</em>"],
  ["rare punctuation", "a*«b»*c and *«d»*", "a*«b»*c and <em>«d»</em>"],
  ["letters outside ASCII", "a*ébé*c", "a<em>ébé</em>c"],
  ["underscores between such letters", "é_a_é and _b_", "é_a_é and <em>b</em>"],
  ["an entity for the sanitiser", "<i>&hearts;", "<i>♥</i>"],
  ["a diagram", '```pikchr\nbox "Ünï"\n```', ">Ünï</text>"],
  ["a diagram that needs more memory", `\`\`\`pikchr\n${"box;".repeat(900)} box "Last"\n\`\`\``, ">Last</text>"],
])("the executable renders %s", async (_, text, expected) => {
  const repo = newRepository();
  addArtifact(repo, { kind: "wiki", name: "Page", mimetype: "text/x-markdown", text });
  const script = writeControlFile(`${repo.path}.cgi`, `repository: ${repo.path}`);
  expect((await runCgi(script, "/wiki?name=Page")).text).toContain(expected);
});
