// The two ways to a blank editor.
import { html } from "../../format/html.ts";
import type { Page } from "../../skin/page.ts";
import { redirect } from "../../web/response.ts";
import { editor } from "../editor/editor.ts";
import { field, hiddenFields } from "../parts.ts";
import type { Reply } from "../route.ts";
import type { Visit } from "../visit.ts";
import { indexFrame } from "./frame.ts";
import { tidyName } from "./lookup.ts";

const SANDBOX_TEXT = `## Try things out

Write **bold**, _italic_ or \`code\`, and type two opening square brackets to link to a page.

- The preview follows your typing.
- Nothing here is stored on the server.
`;

/** /wikinew: asks for a `name`, and passes it on to the editor with any `mimetype`. */
export function askForName(visit: Visit): Reply {
  const { params, urls, visitor } = visit;
  visitor.require("readWiki");
  const name = tidyName(params.get("name") ?? "");
  const mimetype = params.optional("mimetype");
  if (name) {
    return redirect(urls.to("/wikiedit", { name, mimetype }));
  }
  const hint = "A slash puts one page below another, as in Ops/Backup.";
  return {
    ...indexFrame(visit, "/wikinew"),
    title: "New page",
    body: html`<form action="${urls.to("/wikinew")}">${hiddenFields({ mimetype })}
      ${field("Name", html`<input name="name" maxlength="100" required autofocus autocomplete="off">`, hint)}
      <p class="button-row"><button class="primary">Start writing</button></p></form>`,
  };
}

/** /wikisandbox: an editor that stores nothing. Its POST is the preview for browsers that run no script. */
export function showSandbox(visit: Visit): Page {
  return {
    ...indexFrame(visit, "/wikisandbox"),
    title: "Sandbox",
    isWide: true,
    scripts: ["editor"],
    body: html`<form method="post" action="${visit.urls.to("/wikisandbox")}">
      ${editor(visit, { key: "sandbox", source: { text: SANDBOX_TEXT, place: "wiki" } })}
      <p class="button-row"><button name="preview" value="1" class="editor-preview-button">Preview</button></p></form>`,
  };
}
