/**
 * A row that compares two figures in one unit. The target is one of:
 * - `atLeast`: the first figure is at least this many times the second, as with requests a second;
 * - `atMost`: it is at most this many times the second, as with time;
 * - `faster`: the second figure, a time, is at least this many times the first.
 * Without a target the row only informs. `cached` is the share of replies that came from the reply cache.
 */
export function ratioRow(title, { shale, peer, peerName = "Fossil", unit, atLeast, atMost, faster, cached }) {
  const ratio = faster === undefined ? shale / peer : peer / shale;
  const least = atLeast ?? faster;
  const word = faster === undefined ? "×" : "× faster";
  return {
    title,
    shale: amount(shale, unit),
    peer: `${peerName}: ${amount(peer, unit)}`,
    result: `${ratio.toFixed(ratio < 10 ? 2 : 1)}${word}`,
    target: least === undefined ? atMost && `at most ${atMost}×` : `at least ${least}${word}`,
    isMet: least === undefined ? ratio <= atMost : ratio >= least,
    cached,
  };
}

/** A row for a figure with no peer, such as memory or a count of errors. */
export function limitRow(title, { shale, unit, atMost, cached }) {
  const target = atMost === undefined ? undefined : `at most ${amount(atMost, unit)}`;
  return { title, shale: amount(shale, unit), target, isMet: shale <= atMost, cached };
}

export function formatTable(rows) {
  const lines = rows.map(({ title, shale, peer, result, target, isMet, cached }) => [
    title,
    shale,
    peer,
    result,
    target,
    target && (isMet ? "yes" : "**no**"),
    cached === undefined ? "" : `${Math.round(cached * 100)}%`,
  ]);
  const heads = ["Measure", "Shale", "Against", "Ratio", "Target", "Met", "From the reply cache"];
  return [heads, heads.map(() => "---"), ...lines]
    .map((cells) => `| ${cells.map((cell) => cell ?? "").join(" | ")} |`)
    .join("\n");
}

export function median(figures) {
  const sorted = figures.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.ceil((sorted.length - 1) / 2)]) / 2;
}

function amount(figure, unit) {
  return `${figure.toLocaleString("en", { maximumFractionDigits: figure < 100 ? 1 : 0 })} ${unit}`;
}
