// The SQL page's side of a statement: its first rows, and the tables and examples that help to write one.
import { listTables } from '../../analysis/sql/tables.ts';
import { runSql } from '../../client/sql.ts';
import { KINDS } from '../../model/kinds.ts';
import { key, type ResultColumns } from '../../model/query/columns.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import { allRows, chunksOf, type Row } from '../../model/query/table.ts';
import { groupedBy, textIn } from '../../report/page/table.ts';
import type { SqlGuide } from '../protocol.ts';
import type { Statement } from '../question.ts';
import type { RequestSession } from '../sessions.ts';
import type { FirstRows } from './answer.ts';

export async function withStatement(
  session: RequestSession,
  { statement: text, period }: Statement,
  mostRows: number,
  use: (table: FirstRows, data: PeriodData) => Promise<string>,
): Promise<string> {
  // The server's own time limit ends the job, and the statement's process with it.
  const reply = await runSql(session, { text, options: { period, timeLimit: '1d' } }, async (table, data) => {
    const rows: Row[] = [];
    for await (const chunk of chunksOf(table)) if (rows.push(...chunk) > mostRows) break;
    return use({ ...table, rows, declared: await keysOf(table.columns, rows, data) }, data);
  });
  return reply ?? '';
}

/** The user names the columns, so only their values show which hold places. A grouping by a number begins with it. */
async function keysOf(columns: string[], rows: Row[], data: PeriodData): Promise<ResultColumns> {
  const codes = new Set<unknown>((await data.network()).places.map(({ code }) => code));
  const ofPlaces = columns.filter((name) => rows.length > 0 && rows.every((row) => codes.has(row[name])));
  const type = ofPlaces.length === 1 ? 'place' : 'stop';
  const [first = ''] = columns;
  const isGrouping = columns.length > 1 && rows.length > 1 && rows.every((row) => Number.isInteger(row[first]));
  const places = Object.fromEntries(ofPlaces.slice(0, 2).map((name) => [name, key(type, name)]));
  return isGrouping ? { [first]: key('integer', first), ...places } : places;
}

/** `needs` are the columns that the period must have. */
function examplesFor({ kind }: PeriodData): { title: string; needs: string[]; lines: string[] }[] {
  const { node } = KINDS[kind];
  const count = `sum(flights) AS ${kind}`;
  const grouped = `FROM ${kind}\nGROUP BY ALL`;
  return [
    { title: 'Day by day', needs: ['date'], lines: [`SELECT date, ${count}`, grouped, 'ORDER BY date'] },
    {
      title: 'The busiest routes',
      needs: ['origin', 'destination'],
      lines: [`SELECT origin, destination, ${count}`, grouped, `ORDER BY ${kind} DESC`, 'LIMIT 50'],
    },
    {
      title: 'Market shares',
      needs: ['carrier'],
      lines: [
        'SELECT carrier, sum(flights) / sum(sum(flights)) OVER () AS share',
        'FROM flights',
        'GROUP BY carrier',
        'ORDER BY share DESC',
      ],
    },
    {
      title: 'Cancellations by reason',
      needs: ['cancellationCode'],
      lines: [
        `SELECT cancellationCode, ${count}`,
        'FROM flights',
        'WHERE cancellationCode IS NOT NULL',
        'GROUP BY ALL',
        'ORDER BY flights DESC',
      ],
    },
    {
      title: 'The longest taxi times',
      needs: ['taxiOut'],
      lines: ['SELECT origin, avg(taxiOut) AS minutes', grouped, 'ORDER BY minutes DESC'],
    },
    {
      title: 'Trips by the hour',
      needs: ['start'],
      lines: [`SELECT hour(start) AS hour, ${count}`, grouped, 'ORDER BY hour'],
    },
    {
      title: `PageRank beside delays, by ${node}`,
      needs: ['arrivalDelay'],
      lines: [
        'SELECT code, pagerank, avg(arrivalDelay) AS delay',
        'FROM pagerank JOIN flights ON destination = code',
        'GROUP BY ALL',
        'ORDER BY pagerank DESC',
        'LIMIT 30',
      ],
    },
  ];
}

export async function guideOf(data: PeriodData): Promise<SqlGuide> {
  const tables = [...groupedBy(await allRows(listTables(data)), (row) => textIn(row, 'table'))].map(([name, rows]) => ({
    name,
    columns: rows.map((row) => ({
      name: textIn(row, 'column'),
      type: textIn(row, 'type'),
      meaning: textIn(row, 'meaning'),
    })),
  }));
  const examples = examplesFor(data)
    .filter(({ needs }) => needs.every((column) => data.columns.has(column)))
    .map(({ title, lines }) => ({ title, statement: lines.join('\n') }));
  return { tables, examples };
}
