import { lacking } from '../../model/calendar/coverage.ts';
import type { Row } from '../../model/query/table.ts';
import type { RunManifest } from '../../model/records/archive.ts';
import { rowCountOf } from '../../model/records/clean-files.ts';
import { describeColumns } from '../../model/records/describe-reading.ts';
import { sumOf } from '../../util/arithmetic.ts';
import { counted, formatCount, listSome } from '../../util/words.ts';
import { dayName, momentName, monthName, monthsInBrief } from '../page/format.ts';
import type { Figure, Section } from '../page/page.ts';
import { columnTotal, groupedBy, tableOf, textIn } from '../page/table.ts';
import type { PeriodResults } from '../period-results.ts';

/** What a report says of how it was made. One that is made straight from files has no run in the archive. */
export type RunFacts = Pick<RunManifest, 'dataset' | 'version' | 'createdAt' | 'referenceVersion'> & {
  run: string | null;
};

/** Warns of the period's months that are not loaded, or not whole. */
export function monthCautions(results: PeriodResults): string[] {
  return [...missingMonthsCaution(results), ...partialMonthsCaution(results)];
}

function missingMonthsCaution({ data: { missingMonths } }: PeriodResults): string[] {
  if (missingMonths.length === 0) return [];
  const are = missingMonths.length === 1 ? 'is' : 'are';
  const named = monthsInBrief(missingMonths, 4);
  return [`${counted(missingMonths.length, 'month')} of this period ${are} not loaded, and so not counted: ${named}.`];
}

/** A month that lacks days must not pass for a whole one. */
function partialMonthsCaution({ inputs }: PeriodResults): string[] {
  const sentences = inputs.flatMap(({ month, partial }) =>
    partial
      ? [
          `${monthName(month)} is partial: its files go through ${dayName(partial.partialThrough)}${lacking(partial.missingDays)}.`,
        ]
      : [],
  );
  const earlier = sentences.slice(0, -3).length;
  return [
    ...sentences.slice(-3),
    ...(earlier > 0 ? [`${counted(earlier, 'earlier month is', 'earlier months are')} partial too.`] : []),
  ];
}

export function trustSection(results: PeriodResults, facts: RunFacts, notes: readonly string[] = []): Section {
  const { data, inputs, kind } = results;
  const files = sourceFiles(results);
  const rejected = columnTotal(files, 'rejected');
  const accepted = sumOf(inputs, rowCountOf);
  const edges = sumOf(inputs, (input) => input.flights);
  const standing = results.holdsTotals ? [`They are totals, and stand for ${counted(edges, kind.edge)}.`] : [];
  const absent = results.rows('quality').flatMap((row) => (hasValues(row) ? [] : [textIn(row, 'column')]));
  return {
    id: 'trust',
    title: 'About the data',
    lead: [
      `This report counts ${counted(accepted, 'row')} from ${counted(files.length, 'file')}.`,
      ...standing,
      rejected === 0
        ? 'No row was rejected.'
        : `${counted(rejected, 'row was', 'rows were')} rejected${facts.run === null ? '' : ', and kept in the bucket with the reason'}.`,
    ],
    facts: [
      { label: 'Run', text: facts.run ?? 'None: the report was made straight from the files.' },
      { label: 'Analysed', text: `${momentName(facts.createdAt)}, by flightgraph ${facts.version}` },
      { label: 'Months loaded', text: monthsInBrief(data.months, Infinity) },
      { label: 'Months missing', text: monthsInBrief(data.missingMonths, Infinity) || 'None' },
      { label: 'Reference tables', text: facts.referenceVersion },
      { label: 'Times', text: `Dates and clock times are local to each ${kind.node}.` },
      ...(notes.length > 0 ? [{ label: 'Notes', text: notes.join(' ') }] : []),
      { label: 'Columns without any value', text: absent.sort().join(', ') || 'None' },
    ],
    items: [filesFigure(files), ...columnsFigures(results), qualityFigure(results), parametersFigure(results, facts)],
  };
}

function hasValues({ knownShare, bad }: Row): boolean {
  return Number(knownShare) > 0 || Number(bad) > 0;
}

/** A file that has several months is listed, and its rejects are counted, once. */
function sourceFiles({ inputs }: PeriodResults): Row[] {
  const mentions = inputs.flatMap(({ month, sources }) => sources.map((file) => ({ ...file, month })));
  return [...groupedBy(mentions, (file) => `${textIn(file, 'key')}\0${textIn(file, 'sha256')}`).values()].map(
    (same) => ({
      ...same[0],
      months: monthsInBrief([...new Set(same.map((file) => textIn(file, 'month')))], 3),
    }),
  );
}

function filesFigure(files: Row[]): Figure {
  return {
    id: 'sources',
    title: 'Source files',
    subtitle: 'As they were delivered.',
    span: 'full',
    chart: null,
    table: tableOf(
      files,
      {
        name: ['File', 'text'],
        months: ['Months', 'text'],
        size: ['Bytes', 'count'],
        rejected: ['Rejected rows', 'count'],
        sha256: ['SHA-256', 'hash'],
      },
      Infinity,
    ),
  };
}

function qualityFigure(results: PeriodResults): Figure {
  return {
    id: 'quality',
    title: 'Missing values',
    subtitle: 'Values left empty or unreadable, by column. Means leave them out.',
    span: 'half',
    chart: null,
    table: tableOf(results.rows('quality').filter(hasValues), {
      column: ['Column', 'text'],
      missing: ['Empty', 'count'],
      bad: ['Unreadable', 'count'],
      knownShare: ['Known', 'percent'],
    }),
  };
}

function parametersFigure({ outcomes }: PeriodResults, facts: RunFacts): Figure {
  const ran = outcomes
    .filter((outcome) => 'rows' in outcome)
    .map(({ name, parameters, rows }) => ({
      name,
      parameters:
        Object.entries(parameters)
          .filter(([, value]) => value !== undefined)
          .map(([parameter, value]) => `${parameter}: ${String(value)}`)
          .join(', ') || null,
      rows: rows.length,
    }));
  const skipped = outcomes
    .filter((outcome) => 'reason' in outcome)
    .map(({ name, reason }) => ({ name, parameters: `Skipped. ${reason}`, rows: null }));
  return {
    id: 'parameters',
    title: 'Analyses and their parameters',
    subtitle:
      facts.run === null
        ? 'The command “flightgraph query” gives each result whole.'
        : `The archive holds ${formatCount(ran.length)} results of this run whole, as CSV and JSON.`,
    span: 'half',
    chart: null,
    table: tableOf([...ran, ...skipped], {
      name: ['Result', 'text'],
      parameters: ['Parameters', 'text'],
      rows: ['Rows', 'count'],
    }),
  };
}

/** Files with the same columns are listed together. Months that the first release read have no record of theirs. */
export function columnsFigures({ inputs }: PeriodResults): Figure[] {
  const lists = inputs
    .flatMap(({ tables = [] }) => tables)
    .flatMap(({ file, columns }) => describeColumns(columns).map(([use, list]) => ({ file, use, list })));
  const rows = [...groupedBy(lists, (row) => `${textIn(row, 'use')}\0${textIn(row, 'list')}`).values()].map((same) => ({
    ...same[0],
    files: listSome([...new Set(same.map((row) => textIn(row, 'file')))], 2),
  }));
  if (rows.length === 0) return [];
  return [
    {
      id: 'columns',
      title: 'Columns',
      subtitle: 'What each column of the source files was read as.',
      span: 'full',
      chart: null,
      table: tableOf(rows, { files: ['File', 'text'], use: ['Use', 'text'], list: ['Columns', 'text'] }),
    },
  ];
}
