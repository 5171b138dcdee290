import type { Route, RouteSums } from '../../model/network/network.ts';
import { addKnown } from '../../model/network/routes.ts';
import type { Row } from '../../model/query/table.ts';
import { ratio } from '../../util/arithmetic.ts';
import { ON_BOARD_COLUMNS } from './entries.ts';

export function totalOf(routes: readonly Route[], sum: keyof RouteSums): number | null {
  return routes.reduce<number | null>((known, route) => addKnown(known, route[sum]), null);
}

/** The share of seats that were taken, over the routes that report both passengers and seats. */
function loadFactorOf(routes: readonly Route[]): number | null {
  const known = routes.filter(({ passengers, seats }) => passengers !== null && seats !== null);
  return ratio(totalOf(known, 'passengers'), totalOf(known, 'seats'));
}

/** Those of a result's columns that are about passengers and seats. */
export function onBoardColumns(columns: readonly string[]): (keyof typeof ON_BOARD_COLUMNS)[] {
  return columns.filter((name): name is keyof typeof ON_BOARD_COLUMNS => name in ON_BOARD_COLUMNS);
}

/** The cells of those columns, for some routes together. */
export function onBoard(columns: readonly string[], routes: readonly Route[]): Row {
  return Object.fromEntries(
    onBoardColumns(columns).map((name) => [name, name === 'loadFactor' ? loadFactorOf(routes) : totalOf(routes, name)]),
  );
}
