import { BadInput, TooLarge } from "../format/errors.ts";
import { MAX_FORM_FIELDS } from "../format/limits.ts";
import { Params, type Upload } from "./params.ts";
import { contentType, type Request } from "./request.ts";

/** Posted fields come first, then the given ones, then the query: of several with one name, the first counts. */
export async function readParams(request: Request, given: [string, string][] = []): Promise<Params> {
  const fields: [string, string][] = [];
  const uploads = new Map<string, Upload>();
  const type = request.method === "POST" ? contentType(request) : "";
  if (type === "multipart/form-data") {
    await readMultipart(request, fields, uploads).catch((cause: unknown) => {
      throw cause instanceof TooLarge ? cause : new BadInput("The posted form is malformed or cut short.", { cause });
    });
  }
  const posted = type === "application/x-www-form-urlencoded" ? readEncoded(request.body) : fields;
  return new Params(new URLSearchParams([...posted, ...given, ...new URLSearchParams(request.query)]), uploads);
}

/** The fields are counted first, because a body of nothing but `&a` takes a hundred times its size to hold. */
function readEncoded(body: Buffer): URLSearchParams {
  let fields = 1;
  for (let at = body.indexOf("&"); at >= 0; at = body.indexOf("&", at + 1)) {
    if (++fields > MAX_FORM_FIELDS) {
      throw tooManyFields();
    }
  }
  return new URLSearchParams(body.toString());
}

function tooManyFields(): TooLarge {
  return new TooLarge(`A form can have at most ${MAX_FORM_FIELDS.toLocaleString("en")} fields.`);
}

function readMultipart(request: Request, fields: [string, string][], uploads: Map<string, Upload>): Promise<void> {
  const busboy = require("busboy") as typeof import("busboy");
  return new Promise((resolve, reject) => {
    const headers = { "content-type": request.headers["content-type"] };
    // The parser reports reaching its limit, and not passing it.
    const limits = { fieldSize: request.body.length, parts: MAX_FORM_FIELDS + 1 };
    const parser = busboy({ headers, defParamCharset: "utf8", limits });
    parser.on("partsLimit", () => reject(tooManyFields()));
    parser.on("field", (name, value) => fields.push([name, value]));
    parser.on("file", (name, stream, { filename }) => {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => chunks.push(chunk));
      stream.on("error", reject);
      // A browser sends a part without a name for a file field that was left empty.
      stream.on("end", () => filename && uploads.set(name, { filename, bytes: joined(chunks, request.body) }));
    });
    parser.on("error", reject).on("close", resolve).end(request.body);
  });
}

/** A file that is most of the body is not copied. A smaller one is, or whatever kept it would keep the whole body. */
function joined(chunks: readonly Buffer[], body: Buffer): Buffer {
  const [first] = chunks;
  return chunks.length === 1 && first !== undefined && first.length > body.length / 2 ? first : Buffer.concat(chunks);
}
