// Gives each station of a delivery one code. Files write one station's code in two ways, and reuse a code for another station.
import type { Database } from '../../duckdb/database.ts';
import { metresBetween } from '../../model/network/network.ts';
import { sqlText } from '../../util/sql.ts';
import { listSome } from '../../util/words.ts';
import { ENDS } from '../columns/match.ts';
import { printable } from '../refusals.ts';
import { plainName } from '../tables/columns.ts';
import { isMissing } from '../values/missing.ts';
import { FAR_METRES } from './station-match.ts';

/** A station that is renamed may be moved a few streets too, but not this far. */
const ELSEWHERE_METRES = 2000;
const MOST_SIGHTINGS = 200_000;

/** A code with one of the names that the trips give it, and the middle of their positions. */
interface Sighting {
  code: string;
  name: string | null;
  latitude: number | null;
  longitude: number | null;
}

const nameOf = ({ name }: Sighting): string => (name === null || isMissing(name) ? '' : plainName(name));
const differInName = (a: Sighting, b: Sighting): boolean =>
  nameOf(a) !== '' && nameOf(b) !== '' && nameOf(a) !== nameOf(b);

/** A spreadsheet turns 017 into 17, and 7756.10 into 7756.1. */
const numberOf = (code: string): string => (/^\d{1,9}(\.\d{1,6})?$/.test(code) ? String(Number(code)) : code);

export class StationCodes {
  /** By the code as a number, the stations that the delivery's tables have had so far, and the codes that they were given. */
  private readonly known = new Map<string, { first: Sighting; code: string }[]>();

  /** Changes the codes in a cleaned table. The busier station keeps a code that two share. */
  async settle(table: string, database: Database): Promise<string[]> {
    const visits = ENDS.map((end) => {
      const isPlaced = `abs(${end}Latitude) <= 90 AND abs(${end}Longitude) <= 180 AND (${end}Latitude <> 0 OR ${end}Longitude <> 0)`;
      const [latitude, longitude] = ['Latitude', 'Longitude'].map((axis) => `if(${isPlaced}, ${end}${axis}, NULL)`);
      return `SELECT ${end} AS code, ${end}Name AS name, ${latitude ?? ''} AS y, ${longitude ?? ''} AS x FROM ${table} WHERE ${end} IS NOT NULL AND fault IS NULL`;
    });
    // The mean is of integers, so that no order of adding changes it.
    const sightings = await database.all<Sighting>(`
      SELECT code, name, avg((y * 1e6)::BIGINT) / 1e6 AS latitude, avg((x * 1e6)::BIGINT) / 1e6 AS longitude
      FROM (${visits.join(' UNION ALL ')}) GROUP BY code, name
      ORDER BY strlen(code) DESC, count(*) DESC, code, name LIMIT ${MOST_SIGHTINGS}`);
    const [joined, split] = [new Set<string>(), new Set<string>()];
    const changes = sightings.flatMap((sighting) => {
      const code = this.codeOf(sighting, joined, split);
      const name =
        sighting.name === null ? 'NULL' : `from_hex(${sqlText(Buffer.from(sighting.name).toString('hex'))}).decode()`;
      return code === sighting.code ? [] : [`(${sqlText(sighting.code)}, ${name}, ${sqlText(code)})`];
    });
    for (const end of changes.length > 0 ? ENDS : []) {
      await database.execute(`
        UPDATE ${table} SET ${end} = usual FROM (VALUES ${changes.join(', ')}) known(written, named, usual)
        WHERE ${end} = written AND ${end}Name IS NOT DISTINCT FROM named`);
    }
    return [
      ...(joined.size > 0 ? [`Codes that are equal as numbers are one station: ${listSome([...joined])}.`] : []),
      ...(split.size > 0
        ? [`Stations that share a code but lie far apart stay two: ${[...split].slice(0, 20).join('; ')}.`]
        : []),
    ];
  }

  private codeOf(sighting: Sighting, joined: Set<string>, split: Set<string>): string {
    const { code, name } = sighting;
    const stations = this.known.get(numberOf(code)) ?? [];
    this.known.set(numberOf(code), stations);
    const isSame = ({ first }: { first: Sighting }): boolean => {
      const metres = metresBetween(first, sighting);
      if (first.code === code) return !differInName(first, sighting) || (metres ?? 0) <= ELSEWHERE_METRES;
      if (differInName(first, sighting)) return (metres ?? Infinity) <= FAR_METRES / 10;
      if (nameOf(first) !== '' && nameOf(sighting) !== '') return true;
      // With nothing else to go by, 12.10 may well be the tenth dock of place 12.
      return metres === null ? !(first.code + code).includes('.') : metres <= FAR_METRES;
    };
    const same = stations.find((station) => station.first.code === code && isSame(station)) ?? stations.find(isSame);
    if (same) {
      if (same.first.code !== code) joined.add(`${code} is ${same.code}`);
      return same.code;
    }
    const holder = stations.find((station) => station.code === code);
    const own = holder
      ? `${code} (${printable(name ?? '')
          .trim()
          .toUpperCase()
          .slice(0, 60)})`
      : code;
    if (holder)
      split.add(`${code} is ${printable(holder.first.name ?? '')}, and ${printable(name ?? '')} is now ${own}`);
    stations.push({ first: sighting, code: own });
    return own;
  }
}
