import { Visitor } from "../../src/auth/visitor.ts";
import { Sight } from "../../src/repo/sight.ts";
import { requirePage } from "../../src/wiki/pages.ts";
import { savePage } from "../../src/wiki/save.ts";
import { readVersion } from "../../src/wiki/versions.ts";
import { addArtifact } from "./history.ts";
import { newRepository } from "./site.ts";

/** A repository's wiki, driven without HTTP. `as(login)` is an editor with that user's rights and sight. */
export function testWiki(repo = newRepository()) {
  repo.sql.exec("PRAGMA synchronous = OFF");

  function as(login, extra = {}) {
    const visitor = Visitor.of(repo, login);
    return { repo, visitor, sight: Sight.of(repo, visitor), sender: { login }, ...extra };
  }

  /** `base` is a version. Returns the outcome. */
  const save = (login, name, text, base, fields) => savePage(as(login), { name, text, base: base?.hash, ...fields });

  /** The page as a visitor sees it. */
  const page = (name, login) => readVersion(repo, requirePage(as(login), name));

  /** Stores a version as stock Fossil or a sync would, with no merge. `parents` are versions. */
  function put(name, text, parents = [], fields = {}) {
    const artifact = { kind: "wiki", name, text, parents: parents.map(({ hash }) => hash), ...fields };
    return addArtifact(repo, artifact, fields.visibility);
  }

  const artifactCount = () => repo.sql.value("SELECT count(*) FROM blob");
  return { repo, as, save, page, put, artifactCount };
}
