import { Visitor } from "../../src/auth/visitor.ts";
import { html } from "../../src/format/html.ts";
import { startInterpreter } from "../../src/skin/commands.ts";
import { dress } from "../../src/skin/dress.ts";
import { Dressing } from "../../src/skin/dressing.ts";
import { builtInSkin } from "../../src/skin/skin.ts";
import { intercept } from "../../src/skin/th1/signal.ts";
import { fossil } from "./fossil.ts";
import { makeRequest } from "./site.ts";

const SAMPLE = { title: "Sample", body: html`<p>The body</p>` };

export const STOCK_SKINS = "default ardoise black_and_white blitz darkmode eagle khaki original plain_gray xekri".split(
  " ",
);

export function storeSettings(repo, settings) {
  for (const [name, value] of Object.entries(settings)) {
    repo.config.set(name, value);
  }
  return repo;
}

/** The parts of one of the installed Fossil's skins, by their settings' names. */
export function stockSkin(name) {
  const parts = ["css", "header", "footer", "details"];
  return Object.fromEntries(
    parts.map((part) => [part, fossil(["test-builtin-get", `skins/${name}/${part}.txt`, "-"])]),
  );
}

/** A sample page in the repository's skin. */
export function dressed(repo, { target = "/sample", as, page, options = {}, headers = {}, ...rest } = {}) {
  const visitor = repo === undefined ? new Visitor(undefined, "") : Visitor.of(repo, as);
  return dress({ ...SAMPLE, ...page }, { repo, visitor, options, request: makeRequest(target, { headers }), ...rest });
}

/** What a script prints, and then its result or its error, in the form of `fossil test-th-eval`. */
export function runTh1(script) {
  const context = { visitor: new Visitor(undefined, ""), options: {}, request: makeRequest("/") };
  const th = startInterpreter(new Dressing(SAMPLE, builtInSkin("default"), context));
  return th.capture(() => {
    const signal = intercept(() => th.print(th.evaluate(script)));
    th.print(signal === undefined ? "" : `TH_ERROR: ${signal.value}`);
  });
}
