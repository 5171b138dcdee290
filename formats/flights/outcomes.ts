// Whether a flight was cancelled or diverted, however the file says it, and what such a flight cannot have.
import type { Database } from '../../duckdb/database.ts';
import { sqlName } from '../../util/sql.ts';
import { counted } from '../../util/words.ts';
import { cellIn, type Column, derivedColumn } from '../columns/column.ts';
import { freeColumns, isOpen, type Match } from '../columns/match.ts';
import { areFlags, mostly } from '../columns/value-tests.ts';
import type { Amendment } from '../rows/mapping.ts';
import { isMissing } from '../values/missing.ts';

type Outcome = 'cancelled' | 'diverted' | 'flown' | 'unknown';

/** How a status begins, in English, Spanish and Portuguese. The first that fits is the one. */
const STATUSES: [Outcome, RegExp][] = [
  ['flown', /^(not?|non)[ _-]?(cancel|divert)/i],
  ['cancelled', /^(flight |voo |vuelo )?(cancel|cnl|cnx|cxl|anulad|not (operated|flown)|n[aã]o realizado|no operado)/i],
  ['diverted', /^(divert|diversion|desviad|alternad)/i],
  ['unknown', /^(scheduled|planned|expected|estimated|unknown|programad|previst|n[aã]o informado)/i],
  [
    'flown',
    /^(landed|arrived|completed?|operated|flown|departed|active|airborne|en[ _-]?route|in[ _-]?air|on[ _-]?time|delay|late\b|early|normal|ok$|realizado|pontual|atras|antecipado|aterri|operado|a tiempo|demorado|retrasado)/i,
  ],
];
/** What a column of reasons holds for a flight that was not cancelled. */
const NO_REASON = /^(n|0(\.0)?|no|none|not[ _-]?(cancel+ed|applicable)|false)$/i;
const FLAGS = ['cancelled', 'diverted'] as const;

const outcomeOf = (text: string): Outcome | undefined => STATUSES.find(([, pattern]) => pattern.test(text))?.[0];

/** A column of "On time" and "Late" alone is about delays, and does not say that no flight was cancelled. */
function holdsStatuses({ values, plain }: Column): boolean {
  const outcomes = values().map(outcomeOf);
  const isNamed =
    /status|situac|estado|outcome|remark/.test(plain) && !/delay|time|dep|arr|partida|chegada/.test(plain);
  if (outcomes.includes('cancelled')) return mostly(outcomes, Boolean, isNamed ? 0 : 0.9);
  return isNamed && outcomes.includes('flown') && mostly(outcomes, Boolean);
}

/** Reads cancellations and diversions from a status in words, or from a cancellation's reason, where no column flags them. */
export function settleOutcomes(match: Match): void {
  const { found, table, guesses } = match;
  const inWords = (name: Outcome, column: Column): Column =>
    derivedColumn(column, table, (cells) => {
      const text = cellIn(column, cells);
      const outcome = outcomeOf(text);
      return outcome === undefined ? text : outcome === 'unknown' ? '' : String(Number(outcome === name));
    });
  const status = freeColumns(match).find((column) => !match.isUsual(column) && holdsStatuses(column));
  for (const name of FLAGS) {
    const chosen = found.get(name);
    if (chosen && !areFlags(chosen.column.values()) && chosen.column.values().some(outcomeOf)) {
      found.set(name, { ...chosen, column: inWords(name, chosen.column) });
    } else if (status && isOpen(match, name)) found.set(name, { column: inWords(name, status), by: 'derived' });
  }
  const reasons = found.get('cancellationCode')?.column;
  if (!reasons || !isOpen(match, 'cancelled')) return;
  const hasReason = (text: string): boolean => !isMissing(text) && !NO_REASON.test(text);
  const column = derivedColumn(reasons, table, (cells) => String(Number(hasReason(cellIn(reasons, cells)))));
  found.set('cancelled', { column, by: 'derived' });
  guesses.push(`A flight was read as cancelled where ${reasons.label} gives a reason.`);
}

/** A cancelled flight can have left its gate, so its departure may be real. It cannot have any of these. */
const OF_ARRIVAL = ['arrivalDelay', 'arrivalMinutesLate'];
const MAY_BE_FILLED = [
  ...OF_ARRIVAL,
  'departureDelay',
  'departureMinutesLate',
  'elapsed',
  'airTime',
  'taxiIn',
  'taxiOut',
];
/** Fewer flights than this can share a real value by chance. */
const FEWEST_SHARING = 5;

/** `columns` are the kind's, in the order of the bits of `bad`. */
export function outcomeAmendments({ found }: Match, columns: string[]): Amendment[] {
  const bitOf = (name: string): bigint => 1n << BigInt(columns.indexOf(name));
  const filled = MAY_BE_FILLED.filter((name) => found.has(name));
  const ofFlags = FLAGS.filter((flag) => found.has(flag)).flatMap((flag): Amendment[] => [
    (table, database) => readBlanksAsNo(flag, bitOf(flag), table, database),
    (table, database) =>
      clearFillers(
        flag,
        filled.map((name) => [name, bitOf(name)]),
        table,
        database,
      ),
  ]);
  return [...ofFlags, (table, database) => clearSpikes(filled, table, database)];
}

/** Fillers that a real flight can have too. */
const NINES = [999, -99];

/** Such a value is a filler if more flights have it than have the ten values on either side of it together. */
async function clearSpikes(columns: string[], table: string, database: Database): Promise<string[]> {
  const suspects = columns.flatMap((name) => NINES.map((value) => ({ name, x: sqlName(name), value })));
  if (suspects.length === 0) return [];
  const tests = suspects.map(({ x, value }) => {
    const near = `count(*) FILTER (${x} BETWEEN ${value - 10} AND ${value + 10} AND ${x} <> ${value})`;
    return `count(*) FILTER (${x} = ${value}) >= greatest(${FEWEST_SHARING}, ${near} + 1)`;
  });
  const all = columns.map(sqlName).join();
  const [found] = await database.all<{ areSpikes: boolean[] }>(
    `SELECT [${tests.join()}] AS areSpikes FROM ${table} WHERE greatest(${all}) > 900 OR least(${all}) < -80`,
  );
  const sentences: string[] = [];
  for (const { name, x, value } of suspects.filter((_, at) => found?.areSpikes[at])) {
    const flights = await database.execute(`UPDATE ${table} SET ${x} = NULL WHERE ${x} = ${value}`);
    sentences.push(`The ${name} of ${counted(flights, 'flight')} is ${value}, a filler, and became null.`);
  }
  return sentences;
}

/** People mark the cancelled flights, and leave the other cells empty. */
async function readBlanksAsNo(flag: string, bit: bigint, table: string, database: Database): Promise<string[]> {
  const [marks] = await database.all<{ areAllYes: boolean | null }>(
    `SELECT bool_and(${flag}) AS areAllYes FROM ${table}`,
  );
  if (!marks?.areAllYes) return [];
  const blanks = await database.execute(
    `UPDATE ${table} SET ${flag} = false WHERE ${flag} IS NULL AND bad & ${bit} = 0`,
  );
  return blanks === 0 ? [] : [`Only ${flag} flights are marked, so an empty cell was read as not ${flag}.`];
}

async function clearFillers(
  flag: string,
  columns: [name: string, bit: bigint][],
  table: string,
  database: Database,
): Promise<string[]> {
  if (columns.length === 0) return [];
  const figures = columns.map(([name, bit]) => {
    const x = sqlName(name);
    return `{given: count(${x})::DOUBLE, least: min(${x}), most: max(${x}), unread: count(*) FILTER (bad & ${bit} <> 0)::DOUBLE} AS ${x}`;
  });
  const [found] = await database.all<Record<string, Record<'given' | 'least' | 'most' | 'unread', number>>>(
    `SELECT {given: count(*)::DOUBLE} AS "all", ${figures.join(', ')} FROM ${table} WHERE ${flag} AND fault IS NULL`,
  );
  const flights = found?.all?.given ?? 0;
  const sentences: string[] = [];
  for (const [name, bit] of columns) {
    const { given = 0, least = NaN, most = NaN, unread = 0 } = found?.[name] ?? {};
    // A diverted flight did leave, and may have arrived in the end.
    const mayBeReal = flag === 'diverted' && !OF_ARRIVAL.includes(name);
    const isShared =
      given === flights && least === most && (flights >= FEWEST_SHARING || least === 0 || Math.abs(least) >= 999);
    const isFiller = given > 0 && !mayBeReal && (isShared || (flag === 'cancelled' && OF_ARRIVAL.includes(name)));
    if (!isFiller && (unread === 0 || mayBeReal)) continue;
    const value = isFiller ? 'NULL' : sqlName(name);
    await database.execute(
      `UPDATE ${table} SET ${sqlName(name)} = ${value}, bad = bad & ~${bit}::BIGINT WHERE ${flag}`,
    );
    if (isFiller) sentences.push(`The ${name} of ${counted(given, `${flag} flight`)} is a filler, and became null.`);
  }
  return sentences;
}
