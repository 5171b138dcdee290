// Whatever a page shows, saves or prints is of the view in its address, and equals what `query` gives for that view.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:https';
import getPort from 'get-port';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { COMMAND } from '../../../infra/package.ts';
import { launchBrowser, noBrowser } from '../../support/browser.ts';
import { newCertificates } from '../../support/certificates.ts';
import { expectSoundOnPhoneToo, openPage, startServer, untilSettled, untilText } from '../../support/explorer.ts';
import { flightFile } from '../../support/flight-files.ts';
import { closing, launch, newDataset, ownEnv, PATIENTLY } from '../../support/live.ts';
import { noSamples, sample } from '../../support/samples.ts';

const count = (number) => number.toLocaleString('en');
const eventually = (check) => vi.waitFor(check, PATIENTLY);
const flagsOf = (page) => Object.fromEntries(new URL(page.url()).searchParams);

async function saved(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return readFileSync(await download.path(), 'utf8');
}

/** The rows behind a figure, as its CSV has them. */
async function rowsOf(page, id) {
  const [header, ...lines] = (await saved(page, page.locator(`#${id} .tools`).getByRole('button', { name: /^CSV/ })))
    .trim()
    .split('\n');
  return lines.map((line) => Object.fromEntries(header.split(',').map((key, at) => [key, line.split(',')[at]])));
}

const pairs = (rows, key, value) => Object.fromEntries(rows.map((row) => [key(row), Number(value(row))]));

/** Keeps the replies to some addresses back until they are released. */
async function holdReplies(page, pattern) {
  let release;
  const released = new Promise((done) => (release = done));
  await page.route(pattern, (route) => released.then(() => route.continue()).catch(() => undefined));
  return release;
}

let browser, server;
beforeAll(async () => {
  if (!noBrowser) [browser, server] = await Promise.all([launchBrowser().then(closing), startServer()]);
});

describe.skipIf(noBrowser)('the views of three months', () => {
  const client = newDataset();
  const open = (path, options) => openPage(browser, server, `/datasets/${client.dataset}/${path}`, options);
  const MONTHS = ['2024-01', '2024-02', '2024-03'];

  beforeAll(async () => {
    // UA and Bangor are missing from February.
    const spur = (month) =>
      month === '2024-02' ? [] : [`${month}-03,UA,1,N1,BOS,BGR,900,3,,200`, `${month}-03,UA,2,N1,BGR,BOS,1200,3,,200`];
    const files = MONTHS.map(
      (month, series) => flightFile({ month, series, count: 500 - 100 * series, extraLines: spur(month) }).path,
    );
    await client.ingest(files, { routesOnly: true });
  });

  it.each([
    { period: '2024-02' },
    { period: '2024-01..2024-03' },
    { period: '2024-02', carrier: 'DL' },
    { period: '2024-02..2024-03', carrier: 'AA' },
  ])('has the figures of `query` on every page for %j', async (view) => {
    const query = (name, more) => client.query(name, { ...view, ...more });
    const [[summary], airports, routes, trend] = await Promise.all([
      query('summary'),
      query('airports'),
      query('routes'),
      query('trend', { of: 'summary', period: '2024' }),
    ]);
    const traffic = pairs(
      trend,
      (row) => row.month,
      (row) => row.flights,
    );
    const page = await open(`explore?${new URLSearchParams(view)}`);
    const visit = async (path, more) => {
      await page.goto(
        `${server.origin}/datasets/${client.dataset}/${path}?${new URLSearchParams({ ...view, ...more })}`,
      );
      await untilSettled(page);
      await page.evaluate(() => document.querySelector('.chapters')?.scrollIntoView());
    };
    const csv = async (id, key, value) =>
      pairs(
        await rowsOf(page, id),
        (row) => row[key],
        (row) => row[value],
      );

    await untilText(
      page,
      '.totals',
      new RegExp(
        `flights\\s+${count(summary.flights)}\\s+airports\\s+${summary.airports}\\s+routes\\s+${summary.routes}\\b`,
      ),
    );
    await visit('explore');
    expect(await csv('map', 'code', 'traffic')).toEqual(
      pairs(
        airports,
        (row) => row.code,
        (row) => row.departures + row.arrivals,
      ),
    );
    expect(await csv('map', 'code', 'pagerank')).toEqual(
      pairs(
        await query('pagerank'),
        (row) => row.code,
        (row) => row.pagerank,
      ),
    );
    expect(await csv('busiest-routes', 'codes', 'flights')).toEqual(
      pairs(
        routes,
        (row) => `${row.origin}–${row.destination}`,
        (row) => row.flights,
      ),
    );
    expect(await csv('carriers', 'key', 'meanArrivalDelay')).toEqual(
      pairs(
        (await query('delays', { by: 'carrier' })).filter((row) => row.meanArrivalDelay !== null),
        (row) => row.key,
        (row) => row.meanArrivalDelay,
      ),
    );
    if (view.period.includes('..')) expect(traffic).toMatchObject(await csv('traffic', 'month', 'count'));
    await eventually(async () => {
      const titles = await page.locator('.timeline span').evaluateAll((bars) => bars.map(({ title }) => title));
      expect(titles.map((title) => Number(/: (\d+) flights/.exec(title)?.[1]))).toEqual(Object.values(traffic));
    });

    const [{ origin, destination, flights }] = routes;
    const leaving = routes.filter((route) => route.origin === origin);
    const { departures, arrivals } = airports.find(({ code }) => code === origin);
    await visit('place', { code: origin });
    await untilText(
      page,
      '.totals',
      new RegExp(`departures\\s+${departures}\\s+arrivals\\s+${arrivals}\\s+destinations\\s+${leaving.length}\\b`),
    );
    expect(await csv('destinations', 'code', 'count')).toEqual(
      pairs(
        leaving,
        (row) => row.destination,
        (row) => row.flights,
      ),
    );
    const monthly = await query('trend', { of: 'summary', period: '2024', where: `origin = '${origin}'` });
    expect(await csv('traffic', 'month', 'count')).toEqual(
      pairs(
        monthly,
        (row) => row.month,
        (row) => row.flights,
      ),
    );
    await untilText(page, '.chapter .lead', view.carrier ? `all of ${view.carrier}’s flights` : 'all flights');

    await visit('route', { from: origin, to: destination });
    await untilText(
      page,
      '.front .lead, .totals',
      new RegExp(`No. 1 of ${routes.length} routes[^]*flights\\s+${flights}\\b`),
    );

    await visit('compare', { period: '2024-01', against: '2024-03' });
    const changes = await query('changes', { period: '2024-03', against: '2024-01' });
    const [opened, closed] = ['opened', 'closed'].map(
      (word) => changes.filter(({ kind }) => kind.includes(word)).length,
    );
    const fall = (100 * (1 - traffic['2024-03'] / traffic['2024-01'])).toFixed(1);
    await untilText(
      page,
      '.front .lead',
      `March 2024 had ${fall}% fewer flights than January 2024. Since January 2024, ${opened} routes opened and ${closed} closed.`,
    );

    await visit('ask/routes');
    expect(JSON.parse(await saved(page, page.getByText('Save as JSON')))).toEqual(routes);
    const script = `npx() { shift; "${process.execPath}" "${COMMAND}" "$@"; }; ${await page.locator('.command code').innerText()}`;
    expect((await launch('sh', ['-c', script]).ended).stdout).toBe(await saved(page, page.getByText('Save as CSV')));
    expect(page.troubles).toEqual([]);
    await page.close();
  });

  it('compares the later period with the earlier until they are swapped, and keeps them apart', async () => {
    const page = await open('explore?period=2024-01');
    await page.getByRole('link', { name: 'Compare two periods' }).click();
    await untilText(
      page,
      'h1, .front .lead',
      'February 2024 against January 2024\nFebruary 2024 had 20.3% fewer flights',
    );
    expect(await page.getByLabel('A month earlier').getAttribute('aria-disabled')).toBe('true');
    await page.getByRole('button', { name: 'Swap' }).click();
    await untilText(
      page,
      '.front .lead, .front .caution',
      /January 2024 had 25.5% more[^]*January 2024 is the earlier period/,
    );
    await page.goto(`${server.origin}/datasets/${client.dataset}/explore?period=2024-01..2024-02`);
    await page.getByRole('link', { name: 'Compare two periods' }).click();
    await untilText(page, 'h1', 'March 2024 against January to February 2024');
    await page.close();
  });

  it('answers the form that is shown, and saves the table that is shown, in its order', async () => {
    const page = await open(`ask/routes?where=${encodeURIComponent("origin = 'ORD'")}`);
    await untilText(page, '.answer td', 'ORD');
    await page.getByLabel('Where').fill("origin = 'SFO'");
    await page.locator('.answer th').getByRole('button', { name: 'Destination', exact: true }).click();
    const release = await holdReplies(page, '**/answer/**');
    await page.getByRole('combobox', { name: 'Carrier' }).selectOption('DL');
    await eventually(() => expect(flagsOf(page)).toEqual({ carrier: 'DL', where: "origin = 'SFO'" }));
    const shown = await client.query('routes', { where: "origin = 'ORD'" });
    expect(JSON.parse(await saved(page, page.getByText('Save as JSON')))).toEqual(
      shown.toSorted((a, b) => a.destination.localeCompare(b.destination)),
    );
    release();
    await untilText(page, '.answer .kicker, .command', /Only the carrier DL[^]*SFO/);

    await page.evaluate(() => {
      const { prototype } = CanvasRenderingContext2D;
      const { fillText } = prototype;
      prototype.fillText = function (...given) {
        globalThis.firstLine ??= given[0];
        fillText.apply(this, given);
      };
    });
    await saved(page, page.locator('#trace').getByRole('button', { name: /^Image/ }));
    expect(await page.evaluate(() => globalThis.firstLine)).toContain('Only the carrier DL');
    await page.close();
  });

  it('keeps both of two quick clicks on a closure, and what was typed for an airport', async () => {
    const page = await open('ask/closure');
    await page.locator('#trace [data-code=BOS]').waitFor();
    const release = await holdReplies(page, '**/answer/**');
    for (const code of ['SEA', 'MIA']) await page.locator(`#trace [data-code=${code}]`).click();
    release();
    await untilText(page, '.command', '--airport SEA,MIA');
    for (const [typed, asked] of [
      ['ORD,', 'ORD,'],
      ['ONT', 'ONT'],
      ['Jackson', 'Jackson'],
      ['denver', 'DEN'],
    ]) {
      await page.getByRole('combobox', { name: 'Airport' }).fill(typed);
      await page.keyboard.press('Enter');
      await eventually(() => expect(flagsOf(page).airport).toBe(asked));
    }
    await page.close();
  });

  it("drops an example's flags when a menu makes them wrong, and speaks of its own controls", async () => {
    const page = await open('ask/trend');
    await page.getByText('Try an example').click();
    await untilText(page, '.command', '--of pagerank --top 5 --by routes');
    await page.getByLabel('Of', { exact: true }).selectOption('delays');
    await untilText(page, '.answer[aria-busy=false] .command', /--of delays --period/);
    await page.goto(`${server.origin}/datasets/${client.dataset}/ask/paths?from=SFO&to=BOS&maxHops=many`);
    await untilText(page, '.problem', '“Max hops” cannot be "many"');
    await page.goto(`${server.origin}/datasets/${client.dataset}/ask/punctuality?minFlights=9999`);
    await untilText(page, '.answer .remark', /Min flights/);
    await page.goto(`${server.origin}/datasets/${client.dataset}/ask/delays?by=month`);
    await untilText(page, '#chart h3', /delay|On time/);
    await page.close();
  });

  it('shows no error, and no blank map, where a carrier or a place has nothing', async () => {
    const page = await open('explore?period=2024-01&carrier=UA&place=SFO');
    await untilText(page, '.panel .note', 'SFO has no flights here');
    expect(await page.locator('#map .faded').count()).toBe(0);
    await page.locator('.panel').getByRole('button', { name: 'Clear' }).click();
    await page.getByLabel('Play through the months').click();
    await untilText(page, '.nothing', 'The carrier "UA" has no flight in 2024-02. “carriers” under Ask');
    await untilText(page, 'h1', 'in March 2024');
    await page.goto(`${server.origin}/datasets/${client.dataset}/place?code=BGR`);
    await page.locator('.chapters').scrollIntoViewIfNeeded();
    await untilText(page, '.omissions', /how late is late\. None of these flights has a known delay/i);
    await page.close();
  });

  it('stays where Back has led, at the same place on the page, and prints no chapter of another month', async () => {
    const page = await open('explore?period=2024-01&place=SFO');
    await page.locator('.chapters').scrollIntoViewIfNeeded();
    await eventually(async () => expect(await page.locator('.origin select').inputValue()).toBe('SFO'));
    await page.evaluate(() => scrollTo(0, 1500));
    await page.evaluate(() => document.querySelector('nav a[href*=ask]').click());
    await untilText(page, 'h1', 'Ask a question');
    await page.goBack();
    await eventually(async () => expect(await page.evaluate(() => scrollY)).toBe(1500));

    await page.keyboard.press('Home');
    await page.clock.install();
    await page.getByLabel('Play through the months').click();
    await untilText(page, 'h1', /in (February|March) 2024/);
    await page.goBack();
    await page.getByLabel('Play through the months').waitFor();
    await page.clock.runFor(5000);
    expect(flagsOf(page).period).toBe('2024-01');

    await page.reload();
    await page.locator('.chapters').scrollIntoViewIfNeeded();
    await page.locator('#days svg').waitFor();
    const release = await holdReplies(page, '**/chapters?*');
    await page.getByLabel('A month later').click();
    await untilText(page, 'h1', 'in February 2024');
    expect(await page.locator('.chapter').count()).toBe(0);
    await page.evaluate(
      () => (globalThis.print = () => (globalThis.printed = document.querySelectorAll('#days svg').length)),
    );
    await page.getByText('Print this page with its chapters', { exact: true }).click();
    release();
    await eventually(async () => expect(await page.evaluate(() => globalThis.printed)).toBe(1));
    expect((await rowsOf(page, 'days'))[0].date).toBe('2024-02-01');
    await page.close();
  });

  it('works read-only behind a proxy with TLS, and gives its token to no other server of the host', async () => {
    const [port, seen] = [await getPort(), []];
    const origin = `https://localhost:${port}`;
    const shared = await startServer(
      ['--read-only', '--host', '127.0.0.2', '--port', String(await getPort()), '--url', origin],
      ownEnv,
    );
    const behind = Number(shared.child.spawnargs.at(-3));
    const proxy = createServer(newCertificates().server, (asked, reply) => {
      seen.push(asked.headers.cookie);
      const onward = request(
        { host: '127.0.0.2', port: behind, path: asked.url, method: asked.method, headers: asked.headers },
        (answer) => answer.pipe(reply.writeHead(answer.statusCode, answer.headers)),
      );
      asked.pipe(onward).on('error', () => reply.destroy());
    });
    await once(proxy.listen(port, '127.0.0.1'), 'listening');
    closing({ close: () => void proxy.close().closeAllConnections() });
    expect(shared.origin).toBe(origin);

    const page = await openPage(browser, shared, `/datasets/${client.dataset}/operate`, { ignoreHTTPSErrors: true });
    await untilText(page, 'main > .lead', '3 months loaded');
    await page.goto(`${origin}/datasets/${client.dataset}/operate?token=a-wrong-one`);
    const [report] = await Promise.all([
      page.waitForEvent('popup'),
      page.getByRole('link', { name: 'March 2024', exact: true }).first().click(),
    ]);
    await report.locator('#map svg').waitFor();
    expect([await page.context().cookies(), seen.filter(Boolean), page.troubles]).toEqual([[], [], []]);
    await page.evaluate(() => localStorage.clear());
    await page.reload();
    await untilText(page, '.problem', 'The token is missing or wrong');
    await page.context().close();
  });
});

describe.skipIf(noBrowser || noSamples)("the views of BTS's files", () => {
  const [t100, short] = [newDataset(), newDataset()];
  const open = (path, options) => openPage(browser, server, `/datasets/${t100.dataset}/${path}`, options);

  beforeAll(() =>
    Promise.all([
      t100.ingest(sample('t100_international_2024_01.csv')),
      short.ingest(sample('kaggle_2009_part.csv'), { routesOnly: true }),
    ]),
  );

  it('weighs passengers on every page, unless flights are chosen', async () => {
    const routes = await t100.query('routes', { sort: 'passengers' });
    const page = await open('place?code=JFK');
    await untilText(
      page,
      '.front .lead, .totals',
      /No\. 1 of [\d,]+ airports by passengers[^]*passengers in and out\s+2,354,578[^]*departing passengers\s+1,126,331/,
    );
    const [first] = await rowsOf(page, 'destinations');
    const busiest = routes.find(({ origin }) => origin === 'JFK');
    expect([first.code, Number(first.count)]).toEqual([busiest.destination, busiest.passengers]);
    await page.setViewportSize({ width: 375, height: 740 });
    const { x, width } = await page.locator('.listing th', { hasText: 'Passengers' }).boundingBox();
    expect(x + width).toBeLessThanOrEqual(375);
    await page.locator('.listing td a').first().click();
    await untilText(
      page,
      '.front .lead',
      `No. ${routes.indexOf(busiest) + 1} of ${count(routes.length)} routes by passengers`,
    );
    await page.getByLabel('Weigh by').selectOption('flights');
    await untilText(
      page,
      '.front .lead',
      `No. ${1 + routes.filter(({ flights }) => flights > busiest.flights).length} of ${count(routes.length)} routes by flights`,
    );
    await page.getByRole('link', { name: 'The whole network' }).click();
    await untilText(page, '#map figcaption', 'sized by flights');
    await page.locator('.chapters').scrollIntoViewIfNeeded();
    expect(await rowsOf(page, 'busiest-routes')).toHaveLength(routes.length);
    await page.close();
  });

  it('lists carriers by name, largest first, and finds one', async () => {
    const page = await open('explore');
    const [largest] = (await t100.query('carriers')).sort((a, b) => b.passengers - a.passengers);
    await untilText(page, '#carrier option:nth-child(2)', `${largest.name} (${largest.carrier})`);
    await page.getByLabel('Find an airline').fill('british');
    await page.getByRole('listbox').getByRole('option', { name: /^BA / }).click();
    await untilText(page, '.kicker', 'Only the carrier BA');
    await expectSoundOnPhoneToo(page);
    await page.close();
  });

  it('takes a finger for the hub, and zooms by pinch, keys and wheel', async () => {
    const page = await open('explore', { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true });
    const centreOf = async (code) => {
      const { x, y, width } = await page.locator(`#map [data-code=${code}]`).boundingBox();
      return { x: x + width / 2, y: y + width / 2 };
    };
    const scale = async () =>
      Number(/scale\((.*)\)/.exec(await page.locator('#map .ground').getAttribute('transform'))[1]);
    await page.locator('#map .stage').scrollIntoViewIfNeeded();
    const { x, y } = await centreOf('JFK');
    for (const [right, down] of [
      [-3, 3],
      [3, 0],
      [0, -3],
      [-2, 2],
    ]) {
      await page.touchscreen.tap(x + right, y + down);
      await eventually(() => expect(flagsOf(page).place).toBeDefined());
      expect(flagsOf(page).place).toBe('JFK');
      await page.locator('#map .stage').press('Escape');
    }
    const devtools = await page.context().newCDPSession(page);
    const touch = (type, ...apart) =>
      devtools.send('Input.dispatchTouchEvent', { type, touchPoints: apart.map((by, id) => ({ x: x + by, y, id })) });
    await touch('touchStart', -10, 10);
    for (const by of [20, 40, 80]) await touch('touchMove', -by, by);
    await touch('touchEnd');
    await eventually(async () => expect(await scale()).toBeCloseTo(8, 0));
    const boston = await centreOf('BOS');
    await page.touchscreen.tap(boston.x, boston.y);
    await eventually(() => expect(flagsOf(page).place).toBe('BOS'));

    await page.locator('#map .stage').press('Shift+ArrowLeft');
    expect((await centreOf('BOS')).x - boston.x).toBeCloseTo(60, 0);
    await page.keyboard.press('0');
    await page.keyboard.press('+');
    expect(await scale()).toBe(2);
    await page.mouse.move(x, y);
    await eventually(async () => {
      await page.mouse.wheel(0, -200);
      expect(await scale()).toBeGreaterThan(2);
    });
    await page.context().close();
  });

  it.each(['explore', 'place?code=ATL', 'ask/summary', 'sql?statement=FROM%20carriers'])(
    'warns on %s that a month has only two days',
    async (path) => {
      const page = await openPage(browser, server, `/datasets/${short.dataset}/${path}`);
      await untilText(page, 'main', /is partial: its files go through (2 January 2009|January 2, 2009|2009-01-02)/);
      await page.close();
    },
  );
});
