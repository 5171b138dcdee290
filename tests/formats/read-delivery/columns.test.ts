import { describe, expect, test } from 'vitest';
import { localFiles } from '../../../client/local-files.ts';
import { readOptionsOf } from '../../../client/options.ts';
import { noSamples, sample, sampleJson } from '../../support/samples.ts';
import { column, file, lines, read, refusal } from '../reading.ts';
import { xlsx } from '../writers.ts';

const FLIGHT = { date: '2014-01-17', origin: 'SEA', destination: 'ORD' };
const named = (name, text) => ({ ...file(text), name });

describe.concurrent('what is given or guessed reaches the rows', () => {
  test.each([
    ['a constant', 'date,dest\n2014-01-17,ORD', { set: { origin: 'sea', distance: '1,721' } }, { distance: 1721 }],
    ['positions', '2014-01-17,SEA,ORD', { columns: { date: '1', origin: '2', destination: '3' } }, {}],
    ['a unit', 'date,origin,dest,d\n2014-01-17,SEA,ORD,2769', { columns: { distance: 'd:km' } }, { distance: 1721 }],
    ['a length in words', 'date,origin,dest,duration\n2014-01-17,SEA,ORD,3h 50m', {}, { elapsed: 230 }],
    ['a date in a text', 'id,origin,dest\nUA_2014-01-17_7,SEA,ORD', { columns: { date: 'id' } }, {}],
    ['a date with its hour', 'FL_DATE,origin,dest\n2014011706,SEA,ORD', {}, {}],
    ['a date format', 'date,origin,dest\n171401,SEA,ORD', { dateFormat: 'ddyyMM' }, {}],
    [
      'a stamp without a year',
      'date,delay,origin,dest\n01170600,9,SEA,ORD\n1170715,9,SEA,ORD',
      { set: { year: '2014' } },
      { scheduledDeparture: 600, departureDelay: 9 },
    ],
    ["R's row names", '"date" "origin" "dest"\n"1" "2014-01-17" "SEA" "ORD"', {}, {}],
    [
      'a title',
      'Origin Airport: Seattle, WA: Sea-Tac (SEA)\n\nDate (DD/MM/YYYY),Tail Number,Destination Airport\n17/01/2014,,ORD',
      {},
      {},
    ],
    [
      'no header, as OpenFlights',
      'AA,24,SEA,3577,ORD,3830,Y,0,737',
      { set: { date: '2014-01-17' } },
      { carrier: 'AA' },
    ],
  ])('%s', async (_, text, options, more) => {
    expect((await read(`${text}\n`, options)).rows[0]).toEqual({ ...FLIGHT, ...more });
  });

  test('distances that the map shows to be kilometres', async () => {
    const rows = ['SEA,ORD,2769', 'JFK,LAX,3983', 'ATL,DEN,1930'];
    const reading = await read(lines('origin,dest,distance', ...rows), { month: '2014-01' });
    expect([column(reading, 'distance'), reading.guesses]).toEqual([
      [1721, 2475, 1199],
      expect.stringContaining('in km'),
    ]);
  });

  test('a trip that ends after midnight, in a file without end dates', async () => {
    const { rows } = await read(lines('bike,start date,start time,end time', '7,2019-05-13,23:55,00:05'));
    expect(rows[0].seconds).toBe(600);
  });

  test('a missing column of stations is not blamed on the trips', async () => {
    const { warnings } = await read(lines('bike,start time', '7,2019-05-13 23:55'));
    expect(warnings).toMatch(/^No column was read as the origin or the destination[^\n]*$/);
  });
});

describe.concurrent('a footer', () => {
  const [TOP, ROW] = ['origin,dest,date', 'SEA,ORD,2014-01-17'];
  test.each([
    ['with all its fields', lines(TOP, ROW, 'Source: BTS,,')],
    ['without a line end', `${lines(TOP, ROW, ROW, '')}Made for the board`],
    ['in a sheet', xlsx({ a: [TOP.split(','), ROW.split(','), ['Total', 1]] })],
  ])('%s is passed over', async (_, content) => {
    const { report, guesses } = await read(content);
    expect([report.rejected, guesses]).toEqual([0, expect.stringContaining('1 line of footer')]);
  });

  test('is rejected like any row if rows follow it', async () => {
    expect((await read(lines(TOP, ROW, 'Source: BTS', ROW))).report).toMatchObject({ accepted: 2, rejected: 1 });
  });
});

describe.concurrent('folders', () => {
  const text = 'dest,day\nORD,17\n';

  test('give fields, and --month only selects among them', async () => {
    const parts = [1, 2].map((month) => named(`Origin=SEA/year=2014/month=${month}/part-0.csv`, text));
    expect(await read(parts, { month: '2014-01' })).toMatchObject({ rows: [FLIGHT], report: { otherMonths: 1 } });
  });

  test('that name different months are not poured into one', async () => {
    const parts = ['01', '02'].map((month) => named(`2014/${month}/a.csv`, text));
    expect(await refusal(parts, { month: '2014-01', set: { origin: 'SEA' } })).toContain('Leave out --month');
  });
});

describe.skipIf(noSamples).concurrent('unfamiliar real files', () => {
  const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

  test.each(Object.entries(sampleJson('unfamiliar/expected.json')))('%s', async (name, expected) => {
    const { flags, summary, months, withoutFlagsMentions, refusalMentions } = expected;
    const parts = await localFiles([sample(`unfamiliar/${name}`)]);
    for (const words of refusalMentions ?? []) expect(await refusal(parts)).toContain(words);
    for (const words of withoutFlagsMentions ?? []) {
      expect(await read(parts).then(({ warnings }) => warnings, String)).toContain(words);
    }
    if (!summary) return;

    const reading = await read(parts, readOptionsOf(flags.length > 0 ? { [flags[0].slice(2)]: flags[1] } : {}));
    const known = (field) => column(reading, field).filter((value) => value !== null);
    const places = new Set([...known('origin'), ...known('destination')]).size;
    const figures = {
      ...{ [reading.kind]: reading.rows.length, airports: places, stations: places },
      routes: new Set(reading.rows.map((row) => `${row.origin}\n${row.destination}`)).size,
      meanDepartureDelay: mean(known('departureDelay')),
      meanArrivalDelay: mean(known('arrivalDelay')),
      meanMinutes: mean(known('seconds')) / 60,
    };
    for (const [figure, value] of Object.entries(summary)) expect(figures[figure], figure).toBeCloseTo(value, 2);
    expect(Object.fromEntries(reading.months.map(({ month, flights }) => [month, flights]))).toEqual(months);
  });
});
