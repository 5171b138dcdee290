import { expect, it } from 'vitest';
import { readOptionsOf, scopeOf } from '../../client/options.ts';
import { wordsOf } from '../../model/records/reading-flags.ts';

it.each([
  [{ dateOrder: 'dmy' }, '--date-order cannot be "dmy". Use one of month-first, day-first.'],
  [{ maxRejects: NaN }, '--max-rejects must be a percentage from 0 to 100.'],
  [{ maxLineKb: 0.5 }, '--max-line-kb must be a whole number of at least 1.'],
  [{ month: 202401 }, '--month must be of the type string.'],
  [{ column: ['orign=From'] }, '--column knows no field "orign". Did you mean origin?'],
  [{ set: ['ORD'] }, '--set takes FIELD=VALUE, not "ORD".'],
  [{ column: ['origin=a', 'origin=b'] }, '--column gives origin twice.'],
  [{ column: 'tail=a', set: 'bike=7' }, 'No kind of row has all of the fields tail, bike.'],
  [{ dateFormat: 'HH:mm' }, expect.stringMatching(/^--date-format must have a month/)],
  [null, 'The options must be of the type object.'],
])('refuses %j and names the flag', (options, message) => {
  expect(() => readOptionsOf(options)).toThrow(expect.objectContaining({ name: 'UsageError', message }));
});

it('records equal flags as equal text, whatever their order', () => {
  expect(
    JSON.stringify(readOptionsOf({ maxColumns: 5, maxLineKb: 2, maxRejects: 0, month: '2024-01', force: true })),
  ).toBe('{"month":"2024-01","maxRejects":0,"limits":{"lineBytes":2048,"columns":5}}');
  expect(scopeOf('d', { retryFor: '1m30s' })).toEqual({ dataset: 'd', retryForMs: 90_000 });
});

it('records what is said of fields in one spelling and order, from a list or an object', () => {
  const recorded = '{"columns":{"arrivalDelay":"a=b","tail":""},"set":{"year":"2014"}}';
  expect(JSON.stringify(readOptionsOf({ set: 'YEAR=2014', column: ['tail=', 'arrival_delay=a=b'] }))).toBe(recorded);
  expect(JSON.stringify(readOptionsOf({ column: { tail: '', arrivalDelay: 'a=b' }, set: { year: 2014 } }))).toBe(
    recorded,
  );
});

it('stores every flag in the released order, and can give the flags back', () => {
  const options = readOptionsOf({
    ...{ set: 'year=2014', column: 'tail=', dateFormat: 'MM/DD', kind: 'flights', maxZipMembers: 4, maxColumns: 3 },
    ...{ maxLineKb: 2, maxUnpackedMb: 1, maxRejects: 5, dateOrder: 'day-first', month: '2014-01' },
  });
  expect(JSON.stringify(options)).toBe(
    '{"month":"2014-01","dateOrder":"day-first","maxRejects":5,' +
      '"limits":{"unpackedBytes":1048576,"lineBytes":2048,"columns":3,"zipMembers":4},' +
      '"kind":"flights","dateFormat":"MM/DD","columns":{"tail":""},"set":{"year":"2014"}}',
  );
  expect(wordsOf(options).join(' ')).toBe(
    '--month 2014-01 --date-order day-first --max-rejects 5 --max-unpacked-mb 1 --max-line-kb 2 --max-columns 3 ' +
      '--max-zip-members 4 --kind flights --date-format MM/DD --column tail= --set year=2014',
  );
});
