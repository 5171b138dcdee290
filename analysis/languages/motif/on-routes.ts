import type { Network } from '../../../model/network/network.ts';
import type { Cell, Row } from '../../../model/query/table.ts';
import { streamRows } from '../../rows/stream.ts';
import { matchRoutes, type Motif } from './matcher.ts';
import { columnOf, shownFields, type Matches } from './matches.ts';
import type { Assignment } from './search.ts';

export function matchesOnRoutes(network: Network, motif: Motif): Matches {
  const matcher = matchRoutes(network, motif);
  const labelOf = (of: string): ((assignment: Assignment) => Cell) => {
    if (motif.pattern.vertices.includes(of)) return matcher.reader({ of, name: 'code' });
    const [origin, destination] = [matcher.reader({ of, name: 'origin' }), matcher.reader({ of, name: 'destination' })];
    return (assignment) => `${String(origin(assignment))}>${String(destination(assignment))}`;
  };
  const cells = [
    ...motif.pattern.names.map((name) => [name, labelOf(name)] as const),
    ...shownFields(motif).map((field) => [columnOf(field), matcher.reader(field)] as const),
  ];
  function* rows(): Generator<Row> {
    for (const assignment of matcher.assignments()) {
      const row: Row = {};
      for (const [column, read] of cells) row[column] = read(assignment);
      yield row;
    }
  }
  return {
    count: () => Promise.resolve(matcher.count()),
    cheapToCount: matcher.cheapToCount,
    list: (limit) => streamRows(rows(), limit),
  };
}
