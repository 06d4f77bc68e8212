// The wiki that each fault befalls, and what must be true of it afterwards.
import { expect } from "vitest";
import { Editors, OUTLINE } from "../support/editors.ts";
import { fossil } from "../support/fossil.ts";
import { addArtifact, checkIn } from "../support/history.ts";
import { expectSound } from "../support/oracle.ts";
import { basicAuthorization, newRepository, PASSWORD } from "../support/site.ts";

export const PAGE = "Notes";

/** Makes and closes a repository with one page and one document. Gives its `path`, and `editors` for it. */
export function newWiki(file) {
  const repo = newRepository(file);
  checkIn(repo, { files: { "guide.md": "# Guide\n\nAbout zebras.\n" } });
  addArtifact(repo, { kind: "wiki", name: PAGE, mimetype: "text/x-markdown", text: OUTLINE, date: Date.now() - 1000 });
  repo.close();
  return { path: repo.path, editors: new Editors("bob", PASSWORD) };
}

/** Stock Fossil shows every acknowledged edit, and finds the file sound. */
export function expectNothingLost({ path, editors }) {
  expect(editors.acknowledged.length).toBeGreaterThan(0);
  expect(editors.lost((title) => fossil(["wiki", "export", title, "-R", path]))).toEqual([]);
  expectSound(path);
}

/** A save from the browser's editor is refused with this cause, and its text is handed back. */
export async function expectTextHandedBack(url, cause, content = "Hard-won words") {
  const reply = await fetch(`${url}/wikiedit`, {
    method: "POST",
    body: new URLSearchParams({ name: "New", content }),
    headers: { origin: new URL(url).origin, authorization: basicAuthorization("bob") },
    redirect: "manual",
  });
  const page = await reply.text();
  expect({ status: reply.status, namesCause: page.includes(cause), keepsText: page.includes(content) }).toEqual({
    status: 503,
    namesCause: true,
    keepsText: true,
  });
}
