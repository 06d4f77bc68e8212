const INTERVAL_MS = 1000;

/** Reports on standard error once a second, so a short run says nothing. Call the result after each item. */
export function progress(doing: string, total: number): () => void {
  let done = 0;
  let reported = Date.now();
  return () => {
    done++;
    if (Date.now() - reported >= INTERVAL_MS) {
      reported = Date.now();
      process.stderr.write(`${doing}: ${done} of ${total}\n`);
    }
  };
}
