import { type Html, html } from "../format/html.ts";
import { HTML_TYPE, type Response, respond } from "./response.ts";
import type { Failure } from "./status.ts";

/** For failures that leave no skin to use: it needs no repository and loads nothing. */
export function failurePage({ status, title, message }: Failure, more?: Html): Response {
  const page = html`<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<main style="font: 1rem/1.6 system-ui, sans-serif; max-width: 36rem; margin: 15vh auto; padding: 0 1.25rem">
<h1>${title}</h1>
<p style="overflow-wrap: anywhere">${message}</p>
${more}
</main>
</html>
`;
  return respond(page.toString(), HTML_TYPE, status);
}
