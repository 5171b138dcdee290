// The answers that are a figure for each place, month or other key.
import { WEEKDAYS } from '../../model/calendar/day.ts';
import { isMonth } from '../../model/calendar/month.ts';
import type { Row } from '../../model/query/table.ts';
import type { ArchivedRun } from '../../report/archived-run.ts';
import type { Tone } from '../../report/page/chart.ts';
import { isNumeric } from '../../report/page/format.ts';
import type { Figure } from '../../report/page/page.ts';
import { type Column, type ColumnsByKey, groupedBy, numberIn, tableOf, textIn } from '../../report/page/table.ts';
import { labelled, placeColumns, placeRanking, ranking } from '../../report/sections/ranking.ts';
import { weekCells, weekHeatmap } from '../../report/sections/week.ts';
import type { Pictures } from '../protocol.ts';
import type { Question } from '../question.ts';

/** What a picture of an answer is chosen from. Most go by its columns alone, so a new analysis gets one by itself. */
export interface Result {
  question: Question;
  columns: Column[];
  rows: Row[];
  /** Knows the places' names. */
  run: ArchivedRun;
}

export function hasColumns({ columns }: Result, ...keys: string[]): boolean {
  return keys.every((wanted) => columns.some(({ key }) => key === wanted));
}

const GROUPS = ['community', 'component'];
const NO_MEASURES = ['latitude', 'longitude', 'removed'];
const MOST_BARS = 20;
const MOST_RANKS = 10;

export function chartsOf(result: Result): Pictures {
  const { columns, rows, run } = result;
  const measure = measureOf(result);
  if (rows.length < 2 || !measure) return { items: [] };
  const { key } = measure;
  const tone: Tone = /delay|inherited/i.test(key) ? 'warm' : 'cool';
  const base = {
    id: 'chart',
    title: measure.label,
    columns: { [key]: [measure.label, measure.format] } satisfies ColumnsByKey,
  };
  const isOnce = (column: string): boolean => new Set(rows.map((row) => row[column])).size === rows.length;
  const codes = new Set(run.places.map(({ code }) => code));
  // Hours and bikes are numbered as stations are, so a key is a place only beside a name.
  const placeKey = ['code', 'airport', ...(hasColumns(result, 'name') ? ['key'] : [])].find((column) =>
    rows.every((row) => codes.has(row[column])),
  );
  const monthKey = ['month', 'key'].find((column) => rows.every((row) => isMonth(textIn(row, column))));

  if (monthKey && isOnce(monthKey)) {
    const chart = { type: rows.length > 24 ? 'line' : 'columns', x: monthKey, y: { key, tone } } as const;
    const table = tableOf(rows, { [monthKey]: ['Month', 'month'], ...base.columns });
    return { items: [{ id: base.id, title: measure.label, subtitle: 'Month by month', span: 'full', chart, table }] };
  }
  if (monthKey && placeKey) return { items: [ranksFigure(result, monthKey, placeKey)] };
  const bars = { ...base, subtitle: 'The first rows of the answer', most: MOST_BARS, rows, series: [{ key, tone }] };
  if (placeKey) {
    if (!isOnce(placeKey)) return chartsOf(oneRowEach(result, placeKey));
    const group = columns.find((column) => GROUPS.includes(column.key));
    const column = group ?? measure;
    const values = rows.flatMap((row): [string, number][] => {
      const value = numberIn(row, column.key);
      return value === null ? [] : [[textIn(row, placeKey), value]];
    });
    const subtitle = `Circles are ${run.kind.node}s, coloured by ${column.label.toLowerCase()}.`;
    const ramp = group
      ? 'communities'
      : tone === 'warm'
        ? tone
        : values.some(([, value]) => value < 0)
          ? 'diverging'
          : 'skewed';
    return {
      shade: { title: 'On the map', subtitle, column, ramp, values },
      items: group ? [] : [placeRanking(run, { ...bars, most: run.naming.labelsAreLong ? 12 : MOST_BARS }, placeKey)],
    };
  }
  const week = weekCells(rows);
  if (week.length > WEEKDAYS.length) {
    return {
      items: [
        {
          id: base.id,
          title: measure.label,
          subtitle: 'By weekday and hour',
          span: 'full',
          ...weekHeatmap(week, base.columns, key, tone),
        },
      ],
    };
  }
  const label = columns[0]?.key ?? '';
  if (label === key || !isOnce(label)) return { items: [] };
  const most = rows.length <= 25 ? rows.length : MOST_BARS;
  const subtitle = most < rows.length ? bars.subtitle : `By ${result.question.parameters.by ?? label}`;
  return {
    items: [
      ranking(
        { ...bars, most, subtitle, span: 'full', columns: { [label]: [label, 'text'], ...base.columns } },
        { label },
      ),
    ],
  };
}

/** Where a place has several rows, the picture is of what they have in common. */
function oneRowEach(result: Result, placeKey: string): Result {
  const groups = [...groupedBy(result.rows, (row) => textIn(row, placeKey)).values()];
  const columns = result.columns.filter(({ key }) =>
    groups.every((own) => own.every((row) => row[key] === own[0]?.[key])),
  );
  return { ...result, columns, rows: groups.flatMap((own) => own.slice(0, 1)) };
}

/** The column that the rows are sorted by, or else the first figure that differs between them. */
function measureOf({ columns, rows }: Result): Column | undefined {
  const valuesOf = ({ key }: Column): number[] => rows.flatMap((row) => numberIn(row, key) ?? []);
  const varied = columns.filter(
    (column) =>
      (isNumeric(column.format) || GROUPS.includes(column.key)) &&
      !NO_MEASURES.includes(column.key) &&
      new Set(valuesOf(column)).size > 1,
  );
  const falls = (column: Column): boolean =>
    valuesOf(column).every((value, at, all) => value <= (all[at - 1] ?? value));
  return varied.find(falls) ?? varied.find(({ key }) => /^mean.*delay/i.test(key)) ?? varied[0];
}

/** Each month's rows come in the order of their analysis, which is their rank. */
function ranksFigure({ rows, run }: Result, monthKey: string, placeKey: string): Figure {
  const months = [...groupedBy(rows, (row) => textIn(row, monthKey)).values()];
  const followed = new Set(
    [months[0], months.at(-1)].flatMap((end) => end?.slice(0, MOST_RANKS).map((row) => row[placeKey]) ?? []),
  );
  const ranked = months.flatMap((own) => own.map((row, at): Row => ({ ...row, rank: at + 1 })));
  return {
    id: 'chart',
    title: 'Month by month',
    subtitle: 'Places in each month’s answer',
    span: 'full',
    chart: { type: 'ranks', x: monthKey, rank: 'rank', label: run.shortLabelKey, most: MOST_RANKS },
    table: tableOf(
      labelled(
        run,
        ranked.filter((row) => followed.has(row[placeKey])),
        placeKey,
      ),
      { ...placeColumns(run), [monthKey]: ['Month', 'month'], rank: ['Place', 'count'] },
      Infinity,
    ),
  };
}
