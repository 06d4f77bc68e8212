import { statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { BadInput } from "../format/errors.ts";
import { Sql } from "./sql.ts";

/** The names of the database that Fossil keeps in the root of a checkout. */
export const CHECKOUT_DATABASES = [".fslckout", "_FOSSIL_"];

interface Checkout {
  readonly root: string;
  /** The absolute path of its repository. */
  readonly repository: string;
  /** The rid of the check-in that it holds. */
  readonly checkin: number;
}

/** The checkout that a folder is in, if any. */
export function findCheckout(folder: string): Checkout | undefined {
  const root = resolve(folder);
  const database = CHECKOUT_DATABASES.map((name) => join(root, name)).find(
    (path) => statSync(path, { throwIfNoEntry: false })?.size,
  );
  if (database !== undefined) {
    return readCheckout(root, database);
  }
  return dirname(root) === root ? undefined : findCheckout(dirname(root));
}

function readCheckout(root: string, database: string): Checkout {
  let sql: Sql | undefined;
  try {
    sql = new Sql(database, { readonly: true });
    const variable = (name: string): string =>
      sql?.value("SELECT CAST(value AS TEXT) FROM vvar WHERE name = ?", name) ?? "";
    return { root, repository: resolve(root, variable("repository")), checkin: Number(variable("checkout")) };
  } catch (cause) {
    throw new BadInput("The checkout's database cannot be read.", { detail: database, cause });
  } finally {
    sql?.close();
  }
}
