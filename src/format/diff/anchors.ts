// Places where two sequences surely correspond, at which a long comparison can be cut into short ones.
// Merged pages depend on this: a change to its answers makes old and new mirrors write different merges.

export type Anchor = readonly [oldIndex: number, newIndex: number];

interface Link {
  readonly anchor: Anchor;
  readonly previous: Link | undefined;
}

/** The longest series of items that occur once in each sequence, and in the same order. White space proves nothing. */
export function findAnchors(before: readonly string[], after: readonly string[]): Anchor[] {
  const inAfter = uniquePositions(after);
  // For each length, the series of that length that ends earliest in the new sequence.
  const series: Link[] = [];
  for (const [item, oldIndex] of uniquePositions(before)) {
    const newIndex = inAfter.get(item) ?? -1;
    if (oldIndex < 0 || newIndex < 0 || item.trim() === "") {
      continue;
    }
    let low = 0;
    for (let high = series.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((series[middle] as Link).anchor[1] < newIndex) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    series[low] = { anchor: [oldIndex, newIndex], previous: series[low - 1] };
  }
  const anchors: Anchor[] = [];
  for (let link = series.at(-1); link !== undefined; link = link.previous) {
    anchors.push(link.anchor);
  }
  return anchors.reverse();
}

/** An item that is repeated has the position -1. */
function uniquePositions(items: readonly string[]): Map<string, number> {
  const positions = new Map<string, number>();
  for (const [index, item] of items.entries()) {
    positions.set(item, positions.has(item) ? -1 : index);
  }
  return positions;
}
