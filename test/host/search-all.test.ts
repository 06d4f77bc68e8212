import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Repository } from "../../src/repo/repository.ts";
import { hitsIn } from "../support/community.ts";
import { makeProject, testHost } from "../support/host.ts";
import { scratchFolder } from "../support/scratch.ts";
import { addUser, basicAuthorization } from "../support/site.ts";

it("searches every listed repository under the rights that the request has in it", async () => {
  const folder = scratchFolder();
  makeProject(join(folder, "open.fossil"), "Open");
  makeProject(join(folder, "team/deep.fossil"), "Deep");
  makeProject(join(folder, "open/shadowed.fossil"), "Shadowed");
  makeProject(join(folder, "unlisted.fossil"), "Unlisted", { settings: { "repolist-skin": "2" } });
  makeProject(join(folder, "closed.fossil"), "Closed");
  writeFileSync(join(folder, "junk.fossil"), "x".repeat(2000));
  const closed = Repository.open(join(folder, "closed.fossil"));
  addUser(closed, "nobody", "");
  addUser(closed, "erin", "j");
  closed.close();
  const host = testHost([`directory: ${folder}`, "repolist"]);
  const open = ["/code/open/wiki?name=Open", "/code/team/deep/wiki?name=Deep"];

  expect(hitsIn((await host.get("/?s=welcome")).text)).toEqual(open);
  const reply = await host.get("/?s=welcome", { headers: { authorization: basicAuthorization("erin") } });
  expect(hitsIn(reply.text)).toEqual(["/code/closed/wiki?name=Closed", ...open]);
  expect(reply.headers["cache-control"]).toContain("private");
  expect((await host.get("/?s=%3Cabsent")).text).toContain("Nothing matches “&lt;absent”");
});
