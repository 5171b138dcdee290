// The records of pieces, added up.
import { sumOf } from '../../util/arithmetic.ts';
import { rowCountOf } from './clean-files.ts';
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

/** A column that a piece does not have is missing in all its rows. */
export function joinQuality(pieces: readonly Pick<MonthSummary, 'flights' | 'totals' | 'quality'>[]): ColumnQuality[] {
  const columns = new Set(pieces.flatMap(({ quality }) => quality.map(({ column }) => column)));
  return [...columns].map((column) => {
    const own = pieces.map(
      (piece) =>
        piece.quality.find((each) => each.column === column) ?? { inFile: false, missing: rowCountOf(piece), bad: 0 },
    );
    const [missing, bad] = [sumOf(own, (each) => each.missing), sumOf(own, (each) => each.bad)];
    return { column, inFile: own.some(({ inFile }) => inFile), missing, bad };
  });
}
