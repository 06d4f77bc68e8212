/**
 * Parameters for `fc.assert`. The usual run is quick and always the same; `npm run fuzz` multiplies the number of
 * cases by SHALE_FUZZ and picks a new seed, which fast-check prints on failure and SHALE_SEED repeats.
 */
export function propertyRuns(quickRuns = 200) {
  const factor = Number(process.env.SHALE_FUZZ ?? 1);
  const seed = Number(process.env.SHALE_SEED ?? (factor > 1 ? Date.now() % 2 ** 31 : 20261221));
  return { numRuns: quickRuns * factor, seed };
}
