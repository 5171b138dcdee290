import { expect, test } from 'vitest';
import { rowsOf } from '../../../report/page/table.ts';
import { columnsFigures } from '../../../report/sections/trust.ts';

test('files with the same columns are listed together, and a run of the first release has no figure', () => {
  const columns = { used: [{ field: 'origin', column: 'From', by: 'meaning' }], unused: ['Gate'], usualSpares: [] };
  const inputs = ['a.csv', 'b.csv', 'b.csv'].map((file) => ({ tables: [{ file, columns }] }));
  expect(rowsOf(columnsFigures({ inputs })[0].table)).toEqual([
    { files: 'a.csv, b.csv', use: 'Guessed from name and values', list: 'From as origin' },
    { files: 'a.csv, b.csv', use: 'Not used', list: 'Gate' },
  ]);
  expect(columnsFigures({ inputs: [{}] })).toEqual([]);
});
