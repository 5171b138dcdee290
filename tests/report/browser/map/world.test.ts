import { describe, expect, test } from 'vitest';
import { noBrowser } from '../../../support/browser.ts';
import { csvFile, figuresOf, reportOf, wordsOf } from '../../files.ts';
import { csvOf, flawsOf, openPage, totalsOf } from '../../pages.ts';

const totals = (routes) =>
  csvFile(
    routes.map(([origin, destination, flights], at) => {
      const seats = 200 * flights;
      return { year: 2024, month: 1, carrier: 'UA', origin, destination, flights, seats, passengers: seats / (at + 2) };
    }),
  );

/** The middle of each circle and the pieces of each line, as shares of the map. */
const drawingOf = (page) =>
  page.$eval('#map .stage > svg', (svg) => {
    const [width, height] = [svg.width.baseVal.value, svg.height.baseVal.value];
    const places = [...svg.querySelectorAll('.places circle')].map(({ dataset, cx, cy }) => [
      dataset.code,
      { x: cx.baseVal.value / width, y: cy.baseVal.value / height },
    ]);
    const lines = [...svg.querySelectorAll('.arcs path')].map((path) => ({
      pieces: path.getAttribute('d').match(/M/g).length,
      top: path.getBBox().y / height,
    }));
    return { places: Object.fromEntries(places), lines };
  });

const isInside = ({ x, y }) => [x, y].every((share) => share > 0 && share < 1);

describe.skipIf(noBrowser)('a network that leaves the US', () => {
  test('is drawn whole across the date line, along great circles, and leads with passengers', async () => {
    const routes = [
      ['SEA', 'NRT', 60],
      ['SEA', 'LHR', 120],
      ['SEA', 'SYD', 12],
    ];
    const { html } = await reportOf(totals(routes));
    const page = await openPage(html);
    expect(await flawsOf(page)).toEqual([]);
    const { places, lines } = await drawingOf(page);
    expect(Object.values(places).filter(isInside)).toHaveLength(4);
    expect(['NRT', 'SEA', 'LHR'].map((code) => places[code].x)).toEqual(
      ['NRT', 'SEA', 'LHR'].map((code) => places[code].x).sort(),
    );
    expect(lines.map(({ pieces }) => pieces)).toEqual([1, 1, 1]);
    // The way to London passes over Greenland, far north of both its ends.
    expect(lines.at(-1).top).toBeLessThan(places.LHR.y - 0.05);

    expect(Object.entries(await totalsOf(page))[0]).toEqual(['passengers', '14,600']);
    expect(await page.locator('nav a').allTextContents()).toEqual([
      'Passengers',
      'Routes and hubs',
      'Over time',
      'About the data',
    ]);
    expect((await csvOf(page, 'countries')).map(({ country, passengers }) => [country, passengers])).toEqual([
      ['United Kingdom', 8000],
      ['Japan', 6000],
      ['Australia', 600],
    ]);
    expect(wordsOf(html)).toContain('counts 3 rows from 1 file. They are totals, and stand for 192 flights.');
  });

  test('fills the map when it is small, on a phone too', async () => {
    const routes = [
      ['NAN', 'APW', 60],
      ['NAN', 'TBU', 60],
    ];
    const page = await openPage((await reportOf(totals(routes))).html, { width: 390 });
    const { NAN, APW } = (await drawingOf(page)).places;
    expect([await flawsOf(page), isInside(NAN), isInside(APW)]).toEqual([[], true, true]);
    expect(APW.x - NAN.x).toBeGreaterThan(0.6);
  });
});

test.each([
  ['GUM', 'us'],
  ['YYZ', 'world'],
])('a route to %s is drawn on the ground %s', async (code, type) => {
  expect(figuresOf((await reportOf(totals([['ORD', code, 6]]))).html).map.chart.ground.type).toBe(type);
});
