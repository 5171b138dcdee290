// Chooses a chart for an answer that has a measure for each place, month or other key.
import { isDate, WEEKDAYS } from '../../model/calendar/day.ts';
import { isMonth } from '../../model/calendar/month.ts';
import type { CellType, ResultColumn } from '../../model/query/columns.ts';
import type { Row } from '../../model/query/table.ts';
import type { Tone } from '../../report/page/chart.ts';
import type { Figure } from '../../report/page/page.ts';
import { type Column, type ColumnsByKey, groupedBy, numberIn, tableOf, textIn } from '../../report/page/table.ts';
import type { PeriodResults } from '../../report/period-results.ts';
import { monthlyRanks, placeRanking, ranking } from '../../report/sections/ranking.ts';
import { weekCells, weekHeatmap } from '../../report/sections/week.ts';
import type { Pictures } from '../protocol.ts';
import type { Question } from '../question.ts';

type ShownColumn = Column & ResultColumn;

/** An answer as the page shows it. Its pictures follow from its columns, so a new analysis gets them without new code. */
export interface ShownAnswer {
  question: Pick<Question, 'name' | 'parameters' | 'limit'>;
  /** Set for a built-in analysis of single flights, whose subject is their delays, however its few rows happen to fall. */
  isAboutDelays: boolean;
  columns: ShownColumn[];
  rows: Row[];
  /** Knows the places' names. */
  results: PeriodResults;
}

const MOST_BARS = 20;

export function chartsOf(answer: ShownAnswer): Pictures {
  const { columns, rows, results } = answer;
  const measure = measureOf(answer);
  if (rows.length < 2 || !measure) return { items: [] };
  const { key } = measure;
  const tone: Tone = measure.isAdverse ? 'warm' : 'cool';
  const base = {
    id: 'chart',
    title: measure.label,
    columns: { [key]: [measure.label, measure.format] } satisfies ColumnsByKey,
  };
  const isOnce = (column: string): boolean => new Set(rows.map((row) => row[column])).size === rows.length;
  const codes = new Set(results.places.map(({ code }) => code));
  const ofType = (type: CellType): ShownColumn | undefined => columns.find((column) => column.type === type);
  const [place, month] = [ofType('place')?.key, ofType('month')?.key];
  // A guessed column may hold something else than its name suggests.
  const placeKey = place !== undefined && rows.every((row) => codes.has(row[place])) ? place : undefined;
  const monthKey = month !== undefined && rows.every((row) => isMonth(textIn(row, month))) ? month : undefined;

  if (monthKey && isOnce(monthKey)) {
    const chart = { type: rows.length > 24 ? 'line' : 'columns', x: monthKey, y: { key, tone } } as const;
    const table = tableOf(rows, { [monthKey]: ['Month', 'month'], ...base.columns });
    return { items: [{ id: base.id, title: measure.label, subtitle: 'Month by month', span: 'full', chart, table }] };
  }
  if (monthKey && placeKey) return { items: [ranksFigure(answer, monthKey, placeKey)] };
  const bars = { ...base, subtitle: 'The first rows of the answer', most: MOST_BARS, rows, series: [{ key, tone }] };
  if (placeKey) {
    if (!isOnce(placeKey)) return chartsOf(oneRowEach(answer, placeKey));
    const group = ofType('group');
    const column = group ?? measure;
    const values = rows.flatMap((row): [string, number][] => {
      const value = numberIn(row, column.key);
      return value === null ? [] : [[textIn(row, placeKey), value]];
    });
    const subtitle = `Circles are ${results.kind.node}s, coloured by ${column.label.toLowerCase()}.`;
    const ramp = group
      ? 'communities'
      : tone === 'warm'
        ? tone
        : values.some(([, value]) => value < 0)
          ? 'diverging'
          : 'skewed';
    return {
      shade: { title: 'On the map', subtitle, column, ramp, values },
      items: group
        ? []
        : [placeRanking(results, { ...bars, most: results.naming.labelsAreLong ? 12 : MOST_BARS, codeKey: placeKey })],
    };
  }
  const week = weekCells(rows);
  if (week.length > WEEKDAYS.length) {
    const heatmap = weekHeatmap(week, base.columns, key, tone);
    return {
      items: [{ id: base.id, title: measure.label, subtitle: 'By weekday and hour', span: 'full', ...heatmap }],
    };
  }
  const first = columns.find(({ role }) => role === 'key');
  if (!first || first === measure || !isOnce(first.key)) return { items: [] };
  const label = first.key;
  if (rows.every((row) => isDate(textIn(row, label)))) {
    const days = [...rows].sort((a, b) => textIn(a, label).localeCompare(textIn(b, label)));
    const table = tableOf(days, { [label]: ['Day', 'day'], ...base.columns }, Infinity);
    const chart = { type: 'line', x: label, y: { key, tone } } as const;
    return { items: [{ id: base.id, title: measure.label, subtitle: 'Day by day', span: 'full', chart, table }] };
  }
  const most = rows.length <= 25 ? rows.length : MOST_BARS;
  const subtitle = most < rows.length ? bars.subtitle : `By ${first.label.toLowerCase()}`;
  const labelled: ColumnsByKey = { [label]: [first.label, 'text'], ...base.columns };
  return { items: [ranking({ ...bars, most, subtitle, span: 'full', columns: labelled, label })] };
}

/** Where a place has several rows, the picture is of what they have in common. */
function oneRowEach(answer: ShownAnswer, placeKey: string): ShownAnswer {
  const groups = [...groupedBy(answer.rows, (row) => textIn(row, placeKey)).values()];
  const columns = answer.columns.filter(({ key }) =>
    groups.every((own) => own.every((row) => row[key] === own[0]?.[key])),
  );
  return { ...answer, columns, rows: groups.flatMap((own) => own.slice(0, 1)) };
}

/** The column that the rows are sorted by, or else the first delay or other measure that differs between them. */
function measureOf({ columns, rows, question, isAboutDelays }: ShownAnswer): ShownColumn | undefined {
  const valuesOf = ({ key }: Column): number[] => rows.flatMap((row) => numberIn(row, key) ?? []);
  const varied = columns.filter(
    (column) => (column.role !== 'key' || column.type === 'group') && new Set(valuesOf(column)).size > 1,
  );
  const falls = (column: Column): boolean =>
    valuesOf(column).every((value, at, all) => value <= (all[at - 1] ?? value));
  const adverse = varied.filter(({ isAdverse }) => isAdverse);
  const sorted = varied.find(({ key }) => key === question.parameters.sort);
  return sorted ?? (isAboutDelays ? adverse : varied).find(falls) ?? adverse[0] ?? varied[0];
}

/** Each month's rows come in the order of their analysis, which is their rank. */
function ranksFigure({ rows, results }: ShownAnswer, monthKey: string, placeKey: string): Figure {
  const months = [...groupedBy(rows, (row) => textIn(row, monthKey))].map(([month, own]) => ({
    month,
    codes: own.map((row) => textIn(row, placeKey)),
  }));
  const subtitle = 'Places in each month’s answer';
  return { id: 'chart', title: 'Month by month', subtitle, span: 'full', ...monthlyRanks(results, months) };
}
