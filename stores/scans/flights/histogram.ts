/**
 * Numbers of minutes in ascending order, each followed by how often it occurs. Its size does not grow with the flights,
 * yet the percentiles that it gives are exact.
 */
export type Histogram = Int32Array;

/** Counts by minute, from the least. All are 0 between two calls, and it spares each call an array of its own. */
let counts = new Int32Array(0);

export function sumOfHistograms(all: readonly Histogram[]): Histogram {
  const filled = all.filter(({ length }) => length > 0);
  if (filled.length < 2) return filled[0] ?? new Int32Array(0);
  let [least, most, size] = [Infinity, -Infinity, 0];
  for (const histogram of filled) {
    least = Math.min(least, histogram[0] ?? 0);
    most = Math.max(most, histogram[histogram.length - 2] ?? 0);
  }
  if (counts.length <= most - least) counts = new Int32Array(most - least + 1);
  for (const histogram of filled) {
    for (let at = 0; at < histogram.length; at += 2) {
      const slot = (histogram[at] ?? 0) - least;
      const before = counts[slot] ?? 0;
      if (before === 0) size += 2;
      counts[slot] = before + (histogram[at + 1] ?? 0);
    }
  }
  const sum = new Int32Array(size);
  for (let slot = 0, at = 0; at < size; slot++) {
    const times = counts[slot] ?? 0;
    if (times === 0) continue;
    sum[at++] = slot + least;
    sum[at++] = times;
    counts[slot] = 0;
  }
  return sum;
}

/** Linear between the two nearest ranks, in whole numbers until the last division. `size` is how many values there are. */
export function percentile(histogram: Histogram, size: number, percent: number): number | null {
  if (size === 0) return null;
  const hundredths = (size - 1) * percent;
  const low = valueAt(histogram, Math.floor(hundredths / 100));
  const high = valueAt(histogram, Math.ceil(hundredths / 100));
  return (low * 100 + (high - low) * (hundredths % 100)) / 100;
}

function valueAt(histogram: Histogram, rank: number): number {
  let at = 0;
  for (let left = rank - (histogram[1] ?? Infinity); left >= 0; left -= histogram[at + 1] ?? Infinity) at += 2;
  return histogram[at] ?? 0;
}
