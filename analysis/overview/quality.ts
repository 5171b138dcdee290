import type { Compute } from '../../model/query/analysis.ts';
import { ratio, sumOf } from '../../util/arithmetic.ts';
import { largestFirst } from '../rows/ranking.ts';

export const compute: Compute = async (data) => {
  const months = await data.quality();
  const all = sumOf(months, (month) => month.rows);
  const names = new Set(months.flatMap(({ columns }) => columns.map(({ column }) => column)));
  const rows = [...names].sort().map((column) => {
    let [missing, bad, inFile] = [0, 0, false];
    for (const month of months) {
      const found = month.columns.find((entry) => entry.column === column);
      missing += found ? found.missing : month.rows;
      bad += found?.bad ?? 0;
      inFile ||= found?.inFile ?? false;
    }
    return { column, missing, bad, knownShare: ratio(all - missing - bad, all), inFile };
  });
  return {
    // A column that the files lack is missing everywhere, which says less than the gaps in one that they have.
    rows: largestFirst(rows, (row) => (row.inFile ? row.missing + row.bad : null)),
    notes: data.carrier === null ? [] : ['Quality is counted when a file is read, so it covers all carriers.'],
  };
};
