// Every page and every analysis, for flights and for bikes.
import { beforeAll, describe, expect, it } from 'vitest';
import { formsOf } from '../../../explorer/answers/forms.ts';
import { launchBrowser, noBrowser } from '../../support/browser.ts';
import { expectSoundOnPhoneToo, openPage, startServer, untilSettled, untilText } from '../../support/explorer.ts';
import { flightFile, textFile } from '../../support/flight-files.ts';
import { seeded } from '../../support/runs.ts';
import { closing, newDataset } from '../../support/live.ts';

function tripFile(month) {
  const random = seeded(Number(month.slice(5)));
  const station = (code) => [code, `St. ${code}'s & <b>`, 40.7 + code / 500, -74 + ((code * 7) % 10) / 500];
  const lines = Array.from({ length: 600 }, () => {
    const start = `${month}-${10 + random(18)} ${10 + random(12)}:${10 + random(40)}:00`;
    return [300 + random(900), start, ...station(1 + random(10)), ...station(1 + random(10)), random(40)].join();
  });
  const ends = ['start', 'end'].flatMap((end) =>
    ['id', 'name', 'latitude', 'longitude'].map((fact) => `${end} station ${fact}`),
  );
  return textFile(
    `trips-${month}.csv`,
    [['tripduration', 'starttime', ...ends, 'bikeid'].join(), ...lines, ''].join('\n'),
  );
}

const KINDS = [
  {
    kind: 'flights',
    fileOf: (month) => flightFile({ month, count: 900, seed: Number(month.slice(5)) }).path,
    ends: ['ORD', 'BOS'],
  },
  { kind: 'trips', fileOf: tripFile, ends: ['1', '2'] },
];
/** The made-up flights have no times of arrival, cancellations or taxi times. */
const UNANSWERABLE = ['itinerary', 'knock-on', 'chronic-delays', 'cancellations', 'taxi-times'];

describe.skipIf(noBrowser).each(KINDS)('the pages of $kind', ({ kind, fileOf, ends: [from, to] }) => {
  const client = newDataset();
  const home = `/datasets/${client.dataset}`;
  let browser, server;

  beforeAll(async () => {
    const loading = client.ingest(['2024-01', '2024-02', '2024-03'].map(fileOf), { routesOnly: true });
    [browser, server] = await Promise.all([launchBrowser().then(closing), startServer(), loading]);
  });

  it.each([
    'explore',
    `place?code=${from}`,
    `route?from=${from}&to=${to}`,
    'compare?period=2024-03&against=2024-01',
    'ask',
    'ask/pagerank',
    'operate',
  ])('%s is sound', async (path) => {
    const page = await openPage(browser, server, `${home}/${path}`);
    await untilSettled(page);
    if (/^(explore|place|route)/.test(path)) {
      await page.locator('.chapters').scrollIntoViewIfNeeded();
      await page.locator('.chapters svg').first().waitFor();
    }
    await expectSoundOnPhoneToo(page);
    expect(await page.locator('.problem').allInnerTexts()).toEqual([]);
    await page.close();
  });

  it('answers the example of every analysis', async () => {
    const page = await openPage(browser, server, `${home}/ask/summary?period=2024-02`);
    for (const { name } of formsOf(kind)) {
      await page.getByRole('combobox', { name: 'Analysis' }).selectOption(name);
      await page.waitForURL(`**/ask/${name}?*`);
      await untilSettled(page);
      for (const example of await page.getByText('Try an example').all()) await example.click();
      await untilText(
        page,
        '.answer[aria-busy=false]',
        UNANSWERABLE.includes(name) ? `${name} needs` : `flightgraph query ${name} `,
      );
    }
    expect(page.troubles).toEqual([]);
    await page.close();
  });

  it('plays through the months, and keeps the chosen place and colours', async () => {
    const page = await openPage(browser, server, `${home}/explore?place=${from}`);
    await page.getByRole('button', { name: 'PageRank' }).click();
    await page.getByLabel('Play through the months').click();
    for (const month of ['January', 'February', 'March']) await untilText(page, 'h1', `in ${month} 2024`);
    await page.getByLabel('Play through the months').waitFor();
    expect(await page.locator('#map .chosen').getAttribute('data-code')).toBe(from);
    expect(await page.locator('#map [aria-pressed=true]').innerText()).toBe('PageRank');
    await page.close();
  });
});
