import { describeError, errorCode } from "../format/errors.ts";
import { MAX_REQUEST_BYTES } from "../format/limits.ts";
import { readUpTo, STANDARD_INPUT, STANDARD_OUTPUT, skipUpTo, writeAll } from "./descriptors.ts";
import { type Application, answerOrRefuse, checkBodySize } from "./gateway.ts";
import { cgiReply } from "./reply.ts";
import { declaredLength, requestFromVariables, type Variables } from "./variables.ts";

const TOO_LARGE = 413;

/** Answers the one request that the environment and standard input describe. */
export async function serveCgi(application: Application, variables: Variables): Promise<void> {
  let isBodyRead = false;
  const response = await answerOrRefuse(application, () => {
    const body = readBody(variables);
    isBodyRead = true;
    return requestFromVariables(variables, body);
  });
  try {
    for await (const piece of cgiReply(response)) {
      writeAll(STANDARD_OUTPUT, piece);
    }
  } catch (error) {
    if (!["EPIPE", "ECONNRESET"].includes(errorCode(error))) {
      application.log(`a reply was cut short: ${describeError(error)}`);
      process.exitCode = 1;
    }
  }
  // Apache reads no reply until it has passed the whole body on, and drops the reply if that fails.
  if (response.status === TOO_LARGE && !isBodyRead) {
    skipUpTo(STANDARD_INPUT, Number(variables.CONTENT_LENGTH || Number.POSITIVE_INFINITY));
  }
}

/** Apache passes a chunked body on without a length, and ends it by closing the input. */
function readBody(variables: Variables): Buffer {
  const isChunked = variables.HTTP_TRANSFER_ENCODING !== undefined;
  const body = readUpTo(STANDARD_INPUT, declaredLength(variables) ?? (isChunked ? MAX_REQUEST_BYTES + 1 : 0));
  checkBodySize(body.length);
  return body;
}
