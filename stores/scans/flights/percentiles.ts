/**
 * How often each number of minutes occurs in each cell, as chunks of the columns cell, minutes and times, ascending by
 * minutes. Its size does not grow with the flights, yet the percentiles that it gives are exact.
 */
export type Histogram = Int32Array[][];

/**
 * A percentile for each group of cells, or null for one without values. `sizes` says how many values each group has.
 * It is linear between the two nearest ranks, in whole numbers until the last division.
 */
export function percentiles(
  histogram: Histogram,
  groupOf: Int32Array,
  sizes: readonly number[],
  percent: number,
): (number | null)[] {
  const hundredths = sizes.map((size) => (size - 1) * percent);
  const below = valuesAt(
    histogram,
    groupOf,
    Float64Array.from(hundredths, (rank) => Math.floor(rank / 100)),
  );
  const above = valuesAt(
    histogram,
    groupOf,
    Float64Array.from(hundredths, (rank) => Math.ceil(rank / 100)),
  );
  return hundredths.map((rank, group) => {
    const [low = 0, high = 0] = [below[group], above[group]];
    return rank < 0 ? null : (low * 100 + (high - low) * (rank % 100)) / 100;
  });
}

/** Each group's value at a rank from 0, found by counting the rank down in one sweep. */
function valuesAt(histogram: Histogram, groupOf: Int32Array, ranks: Float64Array): Int32Array {
  const values = new Int32Array(ranks.length);
  for (const [cells = [], minutes = [], times = []] of histogram) {
    for (let entry = 0; entry < cells.length; entry++) {
      const group = groupOf[cells[entry] ?? 0] ?? 0;
      const left = ranks[group] ?? 0;
      if (left < 0) continue;
      values[group] = minutes[entry] ?? 0;
      ranks[group] = left - (times[entry] ?? 0);
    }
  }
  return values;
}
