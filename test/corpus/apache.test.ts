import { beforeAll, expect, it } from "vitest";
import { startApache } from "../support/apache.ts";
import { copyFromCorpus } from "../support/corpus.ts";
import { describeWith } from "../support/programs.ts";
import { newStage } from "../support/stage.ts";

describeWith(["apache2"], "the executable alone, under Apache", () => {
  let bin: string;
  const textOf = async (path) => (await fetch(bin + path)).text();

  beforeAll(async () => {
    const stage = newStage();
    for (const name of ["docs", "legacy"]) {
      copyFromCorpus(`${name}.fossil`, stage.path("srv/fossil"));
      stage.script(`${name}.cgi`, `repository: /srv/fossil/${name}.fossil`);
    }
    stage.install("directory.cgi");
    bin = `${(await startApache(stage, stage.example("apache-cgi-bin.conf"))).url}/cgi-bin`;
  });

  it("serves real documents from a two-line script", async () => {
    expect(await textOf("/docs.cgi/doc/trunk/www/quickstart.wiki")).toMatch(/<title>[^<]*Quick Start/);
  });

  it("serves a wiki of 2011 in its own skin", async () => {
    expect(await textOf("/legacy.cgi/wiki?name=Rota")).toMatch(/<title>Seed Bank: Rota<\/title>.*Visitor.*alice/is);
  });

  it("lists both", async () => {
    expect(await textOf("/directory.cgi")).toMatch(/docs\/home.*legacy\/home.*Seed Bank/s);
  });
});
