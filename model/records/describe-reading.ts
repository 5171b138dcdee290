import { counted, formatCount } from '../../util/words.ts';
import type { ColumnAccount, MatchedBy, RowCounts, UsedColumn } from './reading.ts';

/** More of a layout's usual spare columns than this are counted and not named. */
const MOST_USUAL = 6;

const HEADINGS: Record<MatchedBy, string> = {
  name: 'Used',
  meaning: 'Guessed from name and values',
  flag: 'Given by --column',
  set: 'Given by --set',
  folder: 'From its folders',
  title: 'From its title',
  derived: 'Worked out',
};

/** A column that gives several fields is named once. */
function describeUses(uses: UsedColumn[]): string[] {
  return [...new Set(uses.map(({ column }) => column))].map((column) => {
    const own = uses.filter((use) => use.column === column);
    const fields = own.map(({ field, unit }) => (unit ? `${field} (from ${unit})` : field)).join(' and ');
    return fields === column ? column : `${column} as ${fields}`;
  });
}

/** What became of a table's columns, as a few headed lists. */
export function describeColumns(account: ColumnAccount): [heading: string, list: string][] {
  const { used, unused, usualSpares, withheld = [], renamed = [] } = account;
  const more = usualSpares.length - MOST_USUAL;
  const lists: [string, string[]][] = [
    ...Object.entries(HEADINGS).map(([by, heading]): [string, string[]] => [
      heading,
      describeUses(used.filter((each) => each.by === by)),
    ]),
    ['Not used', more > 0 ? unused : [...unused, ...usualSpares]],
    [
      'Not used, as usual for this layout',
      more > 0 ? [`${usualSpares.slice(0, MOST_USUAL).join(', ')} and ${formatCount(more)} more`] : [],
    ],
    ['Not used or kept, since they may be about a person (see --keep)', withheld],
    ['Kept for sql under another name', renamed],
  ];
  return lists.filter(([, items]) => items.length > 0).map(([heading, items]) => [heading, items.join(', ')]);
}

/** The sentence that accounts for every row. */
export function describeCounts({ read, accepted, rejected, otherMonths, repeated }: RowCounts): string {
  const counts = [
    `${formatCount(accepted)} accepted`,
    `${formatCount(rejected)} rejected`,
    ...(otherMonths > 0 ? [`${formatCount(otherMonths)} of other months`] : []),
    ...(repeated > 0 ? [`${formatCount(repeated)} that repeat others`] : []),
  ];
  return `Read ${counted(read, 'row')}: ${counts.join(', ')}.`;
}
