import { ON_BOARD, type Route, type RouteSums } from '../../model/network/network.ts';
import { addKnown } from '../../model/network/routes.ts';
import type { PeriodData } from '../../model/query/period-data.ts';
import type { Row } from '../../model/query/table.ts';
import { ratio } from '../../util/arithmetic.ts';

export function totalOf(routes: readonly Route[], sum: keyof RouteSums): number | null {
  return routes.reduce<number | null>((known, route) => addKnown(known, route[sum]), null);
}

/** The share of seats that were taken, over the routes that report both passengers and seats. */
function loadFactorOf(routes: readonly Route[]): number | null {
  const known = routes.filter(({ passengers, seats }) => passengers !== null && seats !== null);
  return ratio(totalOf(known, 'passengers'), totalOf(known, 'seats'));
}

/** The columns on those on board that a period's files can fill. */
export function onBoardColumns({ columns }: PeriodData): ('passengers' | 'seats' | 'loadFactor')[] {
  const known = ON_BOARD.filter((column) => columns.has(column));
  return columns.has('seats') ? [...known, 'loadFactor'] : known;
}

/** Those columns for some routes together. */
export function onBoard(data: PeriodData, routes: readonly Route[]): Row {
  return Object.fromEntries(
    onBoardColumns(data).map((name) => [name, name === 'loadFactor' ? loadFactorOf(routes) : totalOf(routes, name)]),
  );
}
