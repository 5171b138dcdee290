import { expect, it } from 'vitest';
import { outcomeRow, shortenedReport } from '../../../model/workflow/outcome.ts';
import { backfillOutcome, emptySummary, withPage } from '../../../model/workflow/read-summary.ts';

it('stays small over any number of pages, and counts what it leaves out', () => {
  const page = Array(500).fill({
    months: [outcomeRow(null, 'failed', { error: 'Unreadable.' })],
    notices: ['Replaced.'],
  });
  const summary = [1, 2, 3, 4].reduce((before) => withPage(before, page), emptySummary());
  const { months, notices } = backfillOutcome(summary, { months: [] });
  expect(months).toHaveLength(300);
  expect(notices.slice(300)).toEqual([
    expect.stringContaining('1,700 more notices'),
    expect.stringContaining('1,700 more files'),
  ]);
});

it("cuts the report of 7,500 files far below Temporal's limit, and keeps its counts", () => {
  const tables = Array(7500).fill({ file: 'x'.repeat(400) });
  const short = shortenedReport({ read: 7500, tables, warnings: ['One.'] });
  expect(JSON.stringify(short).length).toBeLessThan(200_000);
  expect(short).toMatchObject({ read: 7500, warnings: ['One.'] });
});

it('tells the guesses, the unused columns and the warnings of the files that a backfill read', () => {
  const used = [
    { field: 'date', column: 'FL_DATE', by: 'name' },
    { field: 'origin', column: 'From', by: 'meaning' },
  ];
  const table = (file, columns) => ({ file, guesses: [], columns: { usualSpares: ['Quarter'], ...columns } });
  const tables = [
    table('odd.csv', { used, unused: ['Gate'] }),
    table('usual.csv', { used: used.slice(0, 1), unused: [] }),
  ];
  expect(withPage(emptySummary(), [{ months: [], report: { tables, warnings: ['Unknown: XXX.'] } }]).notices).toEqual([
    'odd.csv: Guessed from name and values: From as origin. Not used: Gate.',
    'Unknown: XXX.',
  ]);
});

it('tells of a file that a newer delivery has overtaken', () => {
  const months = [outcomeRow('2024-01', 'held', { note: 'superseded', error: 'a.csv: 2024-01 has a newer delivery.' })];
  expect(withPage(emptySummary(), [{ months }])).toMatchObject({ failures: [], notices: [months[0].error] });
});

it('tells of a piece that is held, also when its month is loaded without it', () => {
  const [held, loaded] = [outcomeRow('2024-01', 'held', { error: 'Repeats.' }), outcomeRow('2024-01', 'loaded')];
  const summary = withPage(emptySummary(), [{ months: [held] }]);
  expect(backfillOutcome(summary, { months: [{ ...held, note: 'skipped' }, loaded] }).months).toEqual([loaded, held]);
  // The hold has been forced or overtaken meanwhile.
  expect(backfillOutcome(summary, { months: [loaded] }).months).toEqual([loaded]);
});
