import { describe, expect, test } from 'vitest';
import { formatCount } from '../../../util/words.ts';
import { ask } from '../../analysis/period.ts';
import { noBrowser } from '../../support/browser.ts';
import { csvFile, flightRows, reportOf, tripRows } from '../files.ts';
import { csvOf, download, flawsOf, openPage, totalsOf } from '../pages.ts';

const HOSTILE = '</script><img src=x onerror=alert(1)><!--';
const FORMULA = '=HYPERLINK("a","b")';

const pairs = (rows, key, value) => Object.fromEntries(rows.map((row) => [row[key], row[value]]));
const fills = (page) => page.$$eval('#map .places circle', (all) => all.map((circle) => circle.getAttribute('fill')));

describe.skipIf(noBrowser)('a report in Chromium', async () => {
  const reference = csvFile([
    { Code: 'AA', Description: HOSTILE },
    { Code: 'UA', Description: FORMULA },
  ]);
  const { html, data } = await reportOf(csvFile(flightRows(['2024-01', '2024-02'])), { reference, name: HOSTILE });

  test('shows and downloads the numbers of the analyses', async () => {
    const page = await openPage(html);
    expect(await flawsOf(page)).toEqual([]);
    const [summary] = await ask(data, 'summary');
    expect(await totalsOf(page)).toEqual({
      flights: formatCount(summary.flights),
      airports: String(summary.airports),
      routes: String(summary.routes),
      'on time': `${(summary.onTimeShare * 100).toFixed(1)}%`,
      cancelled: '0%',
    });
    for (const [id, key, column, analysis, parameters] of [
      ['pagerank', 'code', 'pagerank', 'pagerank', {}],
      ['degree', 'code', 'in', 'degree', {}],
      ['carriers', 'key', 'meanArrivalDelay', 'delays', { by: 'carrier' }],
      ['punctuality', 'key', 'meanDepartureDelay', 'delays', { by: 'month' }],
    ]) {
      expect(pairs(await csvOf(page, id), key, column)).toEqual(
        pairs(await ask(data, analysis, parameters), key, column),
      );
    }
    const [first] = await ask(data, 'pagerank');
    expect(await page.locator('#pagerank svg text').allTextContents()).toContain(first.pagerank.toFixed(2));
  });

  test('draws every airport that it can place inside the map, the islands too', async () => {
    const page = await openPage(html);
    const inside = await page.$$eval('#map .places circle', (circles) =>
      circles
        .filter(({ cx, cy, ownerSVGElement: { width, height } }) =>
          [cx.baseVal.value / width.baseVal.value, cy.baseVal.value / height.baseVal.value].every(
            (part) => part > 0 && part < 1,
          ),
        )
        .map((circle) => circle.dataset.code),
    );
    const codes = (await ask(data, 'airports')).map(({ code }) => code);
    expect(codes).toEqual(expect.arrayContaining(['ANC', 'HNL', 'SJU', 'STT', 'GUM', 'SPN', 'PPG', 'ZZZ']));
    expect(inside).toEqual(codes.filter((code) => code !== 'ZZZ'));
  });

  test('a click chooses an airport, and the map of states follows it', async () => {
    const page = await openPage(html);
    const byState = async (where) =>
      pairs(
        (await ask(data, 'delays', { by: 'destination-state', where })).filter(({ key }) => key),
        'key',
        'meanArrivalDelay',
      );
    expect(pairs(await csvOf(page, 'states'), 'state', 'delay')).toEqual(await byState(undefined));

    await page.click('#map circle[data-code="DEN"]');
    const routes = await ask(data, 'routes', { where: "origin = 'DEN'" });
    expect(await page.textContent('.panel h4')).toBe('Denver');
    expect(await page.locator('#map .arcs path').count()).toBe(routes.length);
    expect(pairs(await csvOf(page, 'map'), 'destination', 'count')).toEqual(pairs(routes, 'destination', 'flights'));
    const rank = (await ask(data, 'pagerank')).findIndex(({ code }) => code === 'DEN') + 1;
    expect(await page.textContent('.panel dl div:has-text("PageRank")')).toContain(`No. ${rank} `);
    expect(pairs(await csvOf(page, 'states'), 'state', 'delay')).toEqual(await byState("origin = 'DEN'"));
    expect(await page.locator('#states [data-tip]').count()).toBe(routes.length);

    await page.selectOption('#states select', 'ATL');
    expect(await page.textContent('.panel h4')).toBe('Atlanta');
    await page.click('.panel :text-is("Clear")');
    expect(await page.inputValue('#states select')).toBe('');
  });

  test('the keyboard searches, steps through marks, chooses and changes colours', async () => {
    const page = await openPage(html);
    await page.fill('.panel input', 'nowhere');
    expect(await page.textContent('.panel')).toContain('No airport of this period matches “nowhere”.');
    await page.fill('.panel input', 'san fran');
    await page.keyboard.press('Enter');
    expect(await page.getAttribute('#map .chosen', 'data-code')).toBe('SFO');

    const [, second] = await ask(data, 'airports');
    await page.focus('#map .stage');
    for (const key of ['ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    expect(await page.textContent('.tooltip')).toContain(`Flights in and out ${second.departures + second.arrivals}`);
    await page.keyboard.press('Enter');
    expect(await page.getAttribute('#map .chosen', 'data-code')).toBe(second.code);
    await page.keyboard.press('Escape');
    expect(await page.locator('#map .chosen').count()).toBe(0);

    expect((await fills(page)).join()).toMatch(/hue/);
    await page.press('.switch :text-is("Delay")', 'Space');
    expect((await fills(page)).join()).toMatch(/^(?!.*hue).*warm/);
  });

  test('a table sorts numbers as numbers, both ways', async () => {
    const page = await openPage(html);
    await page.click('#degree .tools :text-is("Table")');
    await page.click('#degree :text-is("Show all")');
    const totals = (await ask(data, 'degree')).map(({ total }) => String(total));
    for (const expected of [totals, totals.toReversed()]) {
      await page.click('#degree th :text-is("Total")');
      expect(await page.locator('#degree td:last-child').allTextContents()).toEqual(expected);
    }
  });

  test('names from the data stay text, on the page and in a spreadsheet', async () => {
    const page = await openPage(html);
    await page.click('#carriers .tools :text-is("Table")');
    expect(await page.locator('#carriers td').allTextContents()).toContain(HOSTILE);
    expect(await page.textContent('.masthead span')).toBe(HOSTILE);
    await page.hover('#carriers [data-tip*="onerror"]');
    expect(await page.textContent('.tooltip b')).toBe(`${HOSTILE} · AA`);
    expect(await page.locator('img').count()).toBe(0);
    expect(pairs(await csvOf(page, 'carriers'), 'key', 'carrier')).toEqual({
      AA: HOSTILE,
      UA: `'${FORMULA}`,
      DL: 'Delta Air Lines Inc.',
    });
  });

  test('a chart is saved as a PNG with its bars in colour', async () => {
    const page = await openPage(html);
    const { name, bytes } = await download(page, 'pagerank', 'Image');
    expect(name).toBe('pagerank.png');
    const blue = await page.evaluate(async (base64) => {
      const image = Object.assign(new globalThis.Image(), { src: `data:image/png;base64,${base64}` });
      await image.decode();
      const pen = new globalThis.OffscreenCanvas(image.width, image.height).getContext('2d');
      pen.drawImage(image, 0, 0);
      const { data: pixels } = pen.getImageData(0, 0, image.width, image.height);
      return pixels.filter((red, at) => at % 4 === 0 && pixels[at + 2] > red + 80).length / (pixels.length / 4);
    }, bytes.toString('base64'));
    expect(blue).toBeGreaterThan(0.02);
  });

  test('fits a phone, follows the dark theme, and prints in the light one', async () => {
    const page = await openPage(html, { width: 320, colorScheme: 'dark' });
    const paper = () => page.$eval('body', (body) => globalThis.getComputedStyle(body).backgroundColor);
    await page.click('#map .tools :text-is("Table")');
    expect(await flawsOf(page)).toEqual([]);
    expect(await paper()).toBe('rgb(21, 23, 27)');
    await page.emulateMedia({ media: 'print' });
    expect(await paper()).toBe('rgb(255, 255, 255)');
    expect(await page.isVisible('#map .tools')).toBe(false);
  });

  test('its policy allows no source but itself, and its words need no script', async () => {
    const page = await openPage(html, { javaScriptEnabled: false });
    const policy = await page.getAttribute('meta[http-equiv="Content-Security-Policy"]', 'content');
    expect(policy).toMatch(/^default-src 'none'; script-src 'sha256-[^' ]+';/);
    expect(policy).not.toMatch(/https?:|\*/);
    expect(await page.innerText('.findings')).toContain('Chicago (ORD)');
  });

  test('stations are plotted and chosen, and their names stay text', async () => {
    const trips = await reportOf(csvFile(tripRows(600, 20, (station) => (station === 3 ? HOSTILE : `Río ${station}`))));
    const page = await openPage(trips.html);
    expect(await flawsOf(page)).toEqual([]);
    expect(await page.locator('#map .places circle').count()).toBe(20);
    await page.click('#map circle[data-code="S3"]');
    expect(await page.textContent('.panel h4')).toBe(HOSTILE);
    await page.fill('.panel input', 'rio 17');
    await page.keyboard.press('Enter');
    expect(await page.textContent('.panel h4')).toBe('Río 17');
    const hours = await ask(trips.data, 'demand', { by: 'hour' });
    expect((await csvOf(page, 'demand-hour')).map((row) => row.trips)).toEqual(hours.map((row) => row.trips));
    expect(await page.textContent('#longest-routes figcaption')).toContain('straight line');
  });

  test.each([
    ['one flight between unknown airports', [{ date: '2024-01-01', origin: 'ZZA', destination: 'ZZB' }]],
    ['one flight back to its origin', [{ date: '2024-01-01', origin: 'SFO', destination: 'SFO', delay: 0 }]],
    ['departure delays only', flightRows(['2024-01']).map((row) => ({ ...row, ARR_DELAY: null }))],
    [
      'a month without delays after one with',
      flightRows(['2024-01', '2024-02']).map((row, at) => (at < 336 ? row : { ...row, ARR_DELAY: null })),
    ],
    ['one round trip', tripRows(1, 1)],
    ['stations on one meridian', tripRows(40, 20).map((row) => ({ ...row, start_lng: -74, end_lng: -74 }))],
  ])('draws %s', async (_, rows) => {
    const page = await openPage((await reportOf(csvFile(rows))).html);
    await page.click('.panel li button');
    await page.click('.switch button:last-child');
    expect(await flawsOf(page)).toEqual([]);
    expect(await page.innerText('main')).not.toMatch(/NaN|undefined|null|Infinity/);
  });
});
