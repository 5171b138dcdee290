import { expect, test } from 'vitest';
import { routeEdges } from '../../../../analysis/languages/motif/on-edges.ts';
import { periodOfFlights } from '../../../stores/scans/parquet.ts';
import { forAll, someFlights } from '../../arbitrary.ts';

test("a route's flights are the same however they are paged", () =>
  forAll(5, [someFlights(5, 40)], async (flights) => {
    const scans = await (await periodOfFlights(flights)).scans();
    const routes = await scans.routes();
    const edgesOn = routeEdges(scans, routes, { fields: ['origin', 'destination', 'flightNumber'], where: null }, 2);
    for (const route of [...routes, routes[0]]) {
      const own = flights.filter(
        ({ origin, destination }) => origin === route.origin && destination === route.destination,
      );
      expect((await edgesOn(route)).map((row) => row.flightNumber).sort()).toEqual(
        own.map((row) => row.flightNumber).sort(),
      );
    }
  }));
