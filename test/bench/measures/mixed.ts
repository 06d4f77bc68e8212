import { hashPassword } from "../../../src/auth/password.ts";
import { withRepository } from "../../../src/repo/overview.ts";
import { saveUser } from "../../../src/repo/users.ts";
import { Editors, OUTLINE } from "../../support/editors.ts";
import { addArtifact } from "../../support/history.ts";
import { BROWSER_HEADERS } from "../bench.ts";
import { limitRow } from "../report.ts";

const READERS = 48;
const WRITERS = 16;
/** Few, so that most saves meet another and are merged. */
const TITLES = ["Minutes", "Plan", "Rota", "Stock"];

function prepare(path) {
  withRepository(path, (repo) => {
    saveUser(repo, { login: "writer", capabilities: "jk", secret: hashPassword(repo, "writer", "secret"), info: "" });
    for (const name of TITLES) {
      addArtifact(repo, { kind: "wiki", name, mimetype: "text/x-markdown", text: OUTLINE, date: Date.now() - 1000 });
    }
  });
  return path;
}

async function read(url) {
  const response = await fetch(url, { headers: BROWSER_HEADERS });
  await response.arrayBuffer();
  return response;
}

export const measures = {
  /** No client pauses between its requests. A request that gets no reply fails the measure. */
  async mixed(bench) {
    const seconds = bench.isShort ? 8 : 120;
    const path = prepare(bench.copy());
    const { url } = await bench.startShale([path]);
    const editors = new Editors("writer", "secret");
    const live = [...TITLES.map((title) => `/wiki?name=${title}`), "/timeline", "/wcontent", "/search?s=edit1x"];
    const targets = bench.sample.pages.flatMap((page, at) => [page, live[at % live.length]]);

    const end = Date.now() + seconds * 1000;
    async function client(ask) {
      const statuses = [];
      while (Date.now() < end) {
        statuses.push((await ask()).status);
      }
      return statuses;
    }
    let turn = 0;
    const [reads, saves] = await Promise.all(
      [
        Array.from({ length: READERS }, () => client(() => read(url + targets[turn++ % targets.length]))),
        Array.from({ length: WRITERS }, (_, at) => client(() => editors.edit(url, TITLES[at % TITLES.length]))),
      ].map(async (clients) => (await Promise.all(clients)).flat()),
    );

    const statuses = [...reads, ...saves];
    const refusal = statuses.find((status) => status !== 200 && status < 500);
    if (refusal !== undefined || editors.acknowledged.length === 0) {
      throw new Error(`The clients could not do their work: status ${refusal ?? saves[0]}.`);
    }
    const failed = statuses.filter((status) => status >= 500);
    const lost = editors.lost((title) => bench.fossil(["wiki", "export", title, "-R", path]));
    const load = `${READERS} readers and ${WRITERS} writers for ${seconds} s`;
    return [
      limitRow(`${load}: 5xx among ${statuses.length} replies`, { shale: failed.length, unit: "replies", atMost: 0 }),
      limitRow(`${load}: lost among ${editors.acknowledged.length} edits`, {
        shale: lost.length,
        unit: "edits",
        atMost: 0,
      }),
    ];
  },
};
