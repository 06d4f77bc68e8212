import type * as Api from "../../modules/api.d.ts";
import { RecordStore } from "../../modules/records/store.ts";
import { recordOpeners } from "../../modules/registry.ts";
import { savePage } from "../../wiki/save.ts";
import { parseMarkupType } from "../../wiki/versions.ts";
import type { Visit } from "../visit.ts";
import { readingSite, summaryOf } from "./reading-site.ts";

/** The whole `Site`, for a host's module. It writes only during a POST, whose origin has been checked. */
export function moduleSite(visit: Visit, module: string): Api.Site {
  const { repo, sender, visitor, request } = visit;
  const isPost = request.method === "POST";
  const reading = readingSite(visit, module);
  const save: Api.Wiki["save"] = ({ name, text, base, mimetype, comment }) => {
    // Without the hooks, so that a hook which saves cannot set itself off.
    const editor = { ...visit, wikiHooks: undefined };
    return summaryOf(savePage(editor, { name, text, base, comment, mimetype: parseMarkupType(mimetype) }).page);
  };
  const site = isPost ? { ...reading, wiki: { ...reading.wiki, save } } : reading;
  const author = isPost ? { sender, user: visitor.author } : undefined;
  recordOpeners.set(site, (type, fields) => new RecordStore(repo, author, type, fields));
  return site;
}
