import type { Place } from '../../model/network/network.ts';
import type { Row, Table } from '../../model/query/table.ts';
import { at } from '../../util/at.ts';

/** A row per place, with the number and size of its group. Groups are numbered from 1, in the given order. */
export function groupTable(places: readonly Place[], groups: readonly number[][], column: string): Table {
  return {
    columns: ['code', column, 'size', 'name', 'city'],
    rows: groups.flatMap((group, index) =>
      group.map((node): Row => {
        const { code, name, city } = at(places, node);
        return { code, [column]: index + 1, size: group.length, name, city };
      }),
    ),
  };
}
