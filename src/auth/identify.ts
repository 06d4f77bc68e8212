import { Unauthenticated } from "../format/errors.ts";
import type { Repository } from "../repo/repository.ts";
import { findUser } from "../repo/users.ts";
import type { Request } from "../web/request.ts";
import { isPasswordOf } from "./password.ts";
import { Visitor } from "./visitor.ts";

export interface IdentifyOptions {
  /** `setting` signs a loopback visitor in as the setup user unless the repository forbids it; `always` is for `ui`. */
  readonly localauth?: "setting" | "always";
}

export function identify(repo: Repository, request: Request, _options: IdentifyOptions): Visitor {
  const credentials = /^basic +(\S+)/i.exec(request.headers.authorization ?? "")?.[1];
  if (credentials === undefined) {
    return Visitor.of(repo, undefined);
  }
  const [login = "", ...password] = Buffer.from(credentials, "base64").toString().split(":");
  const user = findUser(repo, login);
  if (user === undefined || !isPasswordOf(repo, user, password.join(":"))) {
    throw new Unauthenticated("The name or password is wrong.");
  }
  return Visitor.of(repo, login);
}
