import { json, type Response } from "../../web/response.ts";

/** A save by someone else since the version `base` that an open editor names. browser/editor/news.ts asks for it. */
export interface News {
  readonly hash: string;
  readonly user: string | undefined;
  /** Where to see what changed. */
  readonly href: string;
}

export function newsReply(news: News | undefined): Response {
  return json(news ?? {});
}
