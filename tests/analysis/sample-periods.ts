import { readReference } from '../../formats/read-reference.ts';
import { describerOf, joinLists } from '../../formats/describe-places.ts';
import { NOTHING_IMPORTED } from '../../model/network/reference.ts';
import { deliver, flightsIn, newFolder, partAt, sql } from '../formats/reading.ts';
import { periodOfFiles } from '../stores/scans/parquet.ts';
import { sample } from '../support/samples.ts';

/** A real file as a period, read as the pipeline reads it. */
export async function periodOfSample(name, { month = undefined, stationList = undefined, ...overrides } = {}) {
  const { kind, months } = await deliver([partAt(sample(name))], { month });
  const imported = stationList
    ? (await readReference(partAt(sample(stationList)), newFolder())).table
    : NOTHING_IMPORTED;
  const describe = await describerOf(kind, imported, (await joinLists(kind, imported, months)).places);
  const ends = months.map((written) => `SELECT unnest([origin, destination]) AS code FROM ${flightsIn(written)}`);
  const codes = await sql(
    `SELECT DISTINCT code FROM (${ends.join(' UNION ALL ')}) WHERE code IS NOT NULL ORDER BY code`,
  );
  const known = months.flatMap(({ flights, quality }) => quality.filter(({ missing, bad }) => missing + bad < flights));
  return periodOfFiles(
    months,
    codes.map(({ code }) => describe(code)),
    {
      kind,
      columns: new Set(known.map(({ column }) => column)),
      quality: async () => months.map(({ quality, ...written }) => ({ ...written, columns: quality })),
      ...overrides,
    },
  );
}
