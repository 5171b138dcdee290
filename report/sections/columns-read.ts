import { describeColumns } from '../../model/records/describe-reading.ts';
import { listSome } from '../../util/words.ts';
import type { ArchivedRun } from '../archived-run.ts';
import type { Figure } from '../page/page.ts';
import { groupedBy, tableOf, textIn } from '../page/table.ts';

/** Files with the same columns are listed together. Months that the first release read have no record of theirs. */
export function columnsFigures({ manifest }: ArchivedRun): Figure[] {
  const lists = manifest.inputs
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
