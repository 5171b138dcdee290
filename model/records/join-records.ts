// The records of pieces, added up.
import { sumOf } from '../../util/arithmetic.ts';
import type { ColumnQuality, MonthSummary, ReadingReport, RowCounts } from './reading.ts';

export function joinReports(reports: readonly ReadingReport[]): ReadingReport {
  const total = (count: keyof RowCounts): number => sumOf(reports, (report) => report[count]);
  return {
    read: total('read'),
    accepted: total('accepted'),
    rejected: total('rejected'),
    otherMonths: total('otherMonths'),
    repeated: total('repeated'),
    tables: reports.flatMap(({ tables }) => tables),
    warnings: [...new Set(reports.flatMap(({ warnings }) => warnings))],
    refusal: null,
  };
}

/** The report once so many of its accepted rows have turned out to be the same flights as others. */
export function withRepeats(report: ReadingReport, repeated: number): ReadingReport {
  return { ...report, accepted: report.accepted - repeated, repeated: report.repeated + repeated };
}

/**
 * `values` counts each column's values in the joined file of so many `rows`. That file does not show why a value is null,
 * so the bad values are those of the pieces, even in a row that a later piece repeats.
 */
export function joinQuality(
  pieces: readonly Pick<MonthSummary, 'quality'>[],
  rows: number,
  values: Readonly<Record<string, number | undefined>>,
): ColumnQuality[] {
  const all = pieces.flatMap(({ quality }) => quality);
  return [...new Set(all.map(({ column }) => column))].map((column) => {
    const own = all.filter((each) => each.column === column);
    const nulls = rows - (values[column] ?? 0);
    const bad = Math.min(
      nulls,
      sumOf(own, (each) => each.bad),
    );
    return { column, inFile: own.some(({ inFile }) => inFile), missing: nulls - bad, bad };
  });
}
