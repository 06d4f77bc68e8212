import { accessSync, constants, statSync } from "node:fs";
import { dirname } from "node:path";
import { Corrupt, errorCode, Unavailable } from "../format/errors.ts";

const READ_ONLY = "The repository is read-only: the server may not write to its file, or to the folder that holds it.";

const SHA1_ONLY = 'The repository has an old layout that cannot hold SHA3 hashes. Its host must run "fossil rebuild".';

const NEEDS_FOLDER =
  "The repository has a write-ahead log or an unfinished journal, so even reading it needs permission to write to its folder.";

const MEANINGS: readonly [RegExp, typeof Corrupt | typeof Unavailable, string][] = [
  [/^SQLITE_(READONLY|CANTOPEN|PERM)/, Unavailable, READ_ONLY],
  [/^SQLITE_(BUSY|LOCKED)/, Unavailable, "The repository is locked by another program. Try again in a moment."],
  [/^SQLITE_FULL/, Unavailable, "The server's disk is full."],
  [/^SQLITE_IOERR/, Unavailable, "The server's disk is full or failing."],
  [/^SQLITE_NOTADB/, Corrupt, "The file is not a Fossil repository."],
  [/^SQLITE_CORRUPT/, Corrupt, "The repository file is damaged."],
];

/** The typed form of an error from SQLite that has a known cause; any other error as it is. */
export function explainSqliteError(error: unknown, path: string): unknown {
  const code = errorCode(error);
  if (code === "SQLITE_CONSTRAINT_CHECK" && /length\(uuid\)==40/.test(String(error))) {
    return new Unavailable(SHA1_ONLY, { detail: path, cause: error });
  }
  const meaning = MEANINGS.find(([pattern]) => pattern.test(code));
  if (meaning === undefined) {
    return error;
  }
  const [, Type, message] = meaning;
  return new Type(message, { detail: `${path}: ${code}`, cause: error });
}

/** The same for the first read, at which a refusal to write has other causes. */
export function explainOpenError(error: unknown, path: string): unknown {
  if (!/^SQLITE_(READONLY|CANTOPEN|PERM)/.test(errorCode(error))) {
    return explainSqliteError(error, path);
  }
  if (statSync(path).isDirectory()) {
    return new Corrupt("The repository is a folder, not a file.", { detail: path });
  }
  const [message, culprit] = isReadable(path)
    ? [NEEDS_FOLDER, dirname(path)]
    : ["The server has no permission to read the repository.", path];
  const { mode, uid } = statSync(culprit);
  const detail = `${culprit} has mode ${(mode & 0o777).toString(8)} and owner ${uid}; this is user ${process.getuid?.()}`;
  return new Unavailable(message, { detail, cause: error });
}

function isReadable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}
