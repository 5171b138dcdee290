// The stored records of a month repeat each other's figures. Each function names the fields in which two of them differ.
import type { DeliveredMonth } from '../ledger/ledger.ts';
import { contentsOf, type Load } from '../ledger/load.ts';
import type { RunManifest } from '../records/archive.ts';
import { fullDigestOf, rowCountOf } from '../records/clean-files.ts';
import { type MonthManifest, type ReadingManifest, rejectedIn } from '../records/delivery.ts';
import type { ParquetCounts } from './checksums.ts';

export function manifestAgainstLedger(manifest: MonthManifest, accepted: DeliveredMonth): string[] {
  const { reading, content, fullContent, flights, days, sources } = manifest;
  const files = sources.map(({ name }) => name).sort();
  return differing(
    { reading, content, fullContent, flights, days, files, rejected: rejectedIn(sources) },
    { ...accepted, files: accepted.files.toSorted() },
  );
}

export function manifestAgainstReading(manifest: MonthManifest, { months, ...identity }: ReadingManifest): string[] {
  const summary = months.find(({ month }) => month === manifest.month);
  if (!summary) return ['month'];
  // Deliveries of equal files share a reading, so a source's key and ETag are those of whichever wrote last.
  const contents = (sources: MonthManifest['sources']): unknown[] =>
    sources.map(({ name, size, sha256, rejected }) => [name, size, sha256, rejected]);
  return differing(
    { ...identity, ...summary, sources: contents(identity.sources.filter((_, at) => summary.parts.includes(at))) },
    { ...manifest, sources: contents(manifest.sources) },
  );
}

export function manifestAgainstParquet(manifest: MonthManifest, { values, rows, ...counts }: ParquetCounts): string[] {
  const declared = rowCountOf(manifest);
  const isQualityRight = manifest.quality.every(
    ({ column, missing, bad }) => values[column] === declared - missing - bad,
  );
  return [
    ...differing(counts, manifest),
    ...(manifest.totals && rows !== declared ? ['totals'] : []),
    ...(isQualityRight ? [] : ['quality']),
  ];
}

export function manifestAgainstLoad(manifest: MonthManifest, load: Load): string[] {
  const { kind, content, fullContent, flights, edges, columns, spares } = contentsOf(manifest, load.routesOnly);
  return differing({ kind, content, fullContent, flights, edges, columns, spares }, load);
}

/** Whether a run saw these rows and no others. Its fingerprint would not tell, since that changes with the version. */
export function isRunOf({ inputs }: RunManifest, month: Pick<Load, 'content' | 'fullContent' | 'flights'>): boolean {
  const [input, another] = inputs;
  return input?.flights === month.flights && fullDigestOf(input) === fullDigestOf(month) && !another;
}

function differing<Fields extends object>(expected: Fields, actual: { [Field in keyof Fields]?: unknown }): string[] {
  const fields = Object.keys(expected) as (keyof Fields & string)[];
  return fields.filter((field) => JSON.stringify(expected[field]) !== JSON.stringify(actual[field]));
}
