import type { Visitor } from "../auth/visitor.ts";
import { escapeArgument } from "../format/cards.ts";
import { compress, decompress, inflatedSize, inflateStart } from "../format/compress.ts";
import { BadInput, Denied, describeError, ShaleError, TooLarge, Unauthenticated } from "../format/errors.ts";
import { MAX_READER_SYNC_BYTES } from "../format/limits.ts";
import type { Repository } from "../repo/repository.ts";
import { explainSqliteError } from "../repo/sqlite-errors.ts";
import { contentType, type Request } from "../web/request.ts";
import { type Response, respond, withHeaders } from "../web/response.ts";
import { requireWholeSigned, signerOf } from "./login.ts";
import { MessageWriter, readMessage } from "./message.ts";
import { receive } from "./receive.ts";
import { SyncRequest } from "./request.ts";
import { openRound, type SyncOptions } from "./round.ts";
import { send, sendCodes } from "./send.ts";

const COMPRESSED = "application/x-fossil";
const UNCOMPRESSED = "application/x-fossil-uncompressed";

/** The release of Fossil whose protocol this is. Clients choose what to send by it. */
const PROTOCOL_VERSION = [22100, 20230226, 192424];

/**
 * Answers one round of a clone, pull or push. `visitor` is who the web's own methods say is asking. Every failure is
 * an `error` card under status 200, which is the only form that the client prints.
 */
export function answerSync(repo: Repository, request: Request, visitor: Visitor, options: SyncOptions): Response {
  let type = contentType(request);
  let asked: SyncRequest | undefined;
  let reply = new MessageWriter();
  let errors = 0;
  try {
    const message = type === COMPRESSED && !isPlain(request.body) ? inflate(repo, request, visitor) : request.body;
    asked = new SyncRequest(message);
    // Before the login, which the wrong project code would spoil.
    if ([...asked.projectCodes].some((code) => code !== repo.config.projectCode)) {
      throw new BadInput("wrong project");
    }
    if (asked.login !== undefined) {
      requireWholeSigned(message, asked.login);
    }
    if (asked.pragmas.has("client-version")) {
      reply.card("pragma", "server-version", ...PROTOCOL_VERSION);
    }
    const signer = signerOf(repo, visitor, request.remoteAddress, asked.login);
    const round = openRound({ repo, asked, reply, visitor: signer, address: request.remoteAddress, options });
    receive(round);
    repo.snapshot(() => send(round));
    // Its payloads are compressed already.
    type = (asked.clone?.version ?? 0) >= 3 && type === COMPRESSED ? UNCOMPRESSED : type;
  } catch (error) {
    errors = 1;
    reply = new MessageWriter();
    // A client needs the project code before it can sign its second try.
    if (asked?.clone !== undefined) {
      sendCodes(repo, reply);
    }
    reply.card("error", escapeArgument(explain(explainSqliteError(error, repo.path), options)));
  }
  reply.card("#", "timestamp", new Date().toISOString().slice(0, 19), "errors", errors);
  const body = type === COMPRESSED ? compress(reply.toBytes()) : reply.toBytes();
  return withHeaders(respond(body, type), { "cache-control": "no-store" });
}

/** Under `--no-http-compression` the client sends plain text, and still calls it compressed. */
function isPlain(body: Buffer): boolean {
  return /^(login|pragma) /.test(body.toString("latin1", 0, "pragma ".length));
}

/** A small body can inflate to a vast message, so only someone who may write gets that much memory. */
function inflate(repo: Repository, { body, remoteAddress }: Request, visitor: Visitor): Buffer {
  if (inflatedSize(body) > MAX_READER_SYNC_BYTES) {
    const start = inflateStart(body);
    const login = start.toString("latin1", 0, 6) === "login " ? readMessage(start).next().value : undefined;
    const sender = signerOf(repo, visitor, remoteAddress, login ?? undefined);
    if (!sender.can("checkIn") && !sender.can("writeUnversioned")) {
      throw new TooLarge(`Without the right to push, a message may have at most ${MAX_READER_SYNC_BYTES} bytes.`);
    }
  }
  return decompress(body);
}

function explain(error: unknown, { log }: SyncOptions): string {
  if (!(error instanceof Denied || error instanceof Unauthenticated)) {
    log(`sync: ${describeError(error)}`);
  }
  return error instanceof ShaleError ? error.message : "The server failed. Its error log has the cause.";
}
