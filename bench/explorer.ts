import { setTimeout as sleep } from 'node:timers/promises';
import { at } from '../util/at.ts';
import { launchBrowser } from './browser.ts';
import { type Timer, withExplorer } from './explorer-server.ts';
import { prepareBackfill } from './loads.ts';
import { type Contest, type Results, secondsSince } from './measure.ts';
import { YEAR } from './month-file.ts';
import type { Site } from './site.ts';

const USERS = 20;
const STEPS = 10;
/** How long each of the users looks at a page before the next. */
const READING_MS = 2000;
const CARRIERS = ['AA', 'AS', 'B6', 'DL', 'UA', 'WN'];
const HUBS = ['ORD', 'DFW', 'ATL', 'LAX', 'PHX', 'STL', 'DTW', 'MSP', 'LAS', 'DEN', 'SEA'];
/** It would take hours. */
const COSTLY = `motif?count=true&distinct=true&pattern=${encodeURIComponent('(a)-[]->(b); (b)-[]->(c); (c)-[]->(d); (d)-[]->(e); (e)-[]->(f); (f)-[]->(g); (g)-[]->(a)')}`;

/** The explorer on a year of full months: one user, one beside a costly question, and twenty at once. */
export async function explorer(site: Site, results: Results, { oneIn }: Contest): Promise<void> {
  const dataset = site.newDataset();
  // Routes-only loads sooner, and the explorer reads nothing else from the graph.
  await (await prepareBackfill(site, [dataset], YEAR, oneIn)).run(dataset, '--routes-only');
  await site.command('down');
  await site.connections();
  await withExplorer(site, dataset, async ({ address, time, peak }) => {
    await oneUser(time, results);
    await timeRedraws(`${address.origin}/datasets/${dataset}/explore${address.search}`, results);
    await besideCostly(time, results);
    await manyUsers(time, results);
    results.add('Explorer', { 'MB with its processes': peak() });
  });
}

async function oneUser(time: Timer, results: Results): Promise<void> {
  results.add('Explorer', { 'the first page after a start': await time('front?of=network&period=2001') });
  for (const [round, carrier] of CARRIERS.entries()) {
    const hub = at(HUBS, round);
    const question = `query/paths?from=${hub}&to=BTV&period=2001`;
    results.add('Explorer, a reply', {
      'another month': await time(`front?of=network&period=${at(YEAR, round)}`),
      'another range of months': await time(`front?of=network&period=2001-01..${at(YEAR, 10 - round)}`),
      'another carrier, over the year': await time(`front?of=network&period=2001&carrier=${carrier}`),
      'an airport, over the year': await time(`front?of=place&code=${hub}&period=2001`),
      'a new question': await time(question),
      'a question asked before': await time(question),
      'a page seen before': await time('front?of=network&period=2001'),
    });
  }
  results.add('Explorer, the chapters under the map', {
    'a month': await time('chapters?of=network&period=2001-06'),
    'the year': await time('chapters?of=network&period=2001'),
    'an airport, over the year': await time('chapters?of=place&code=ORD&period=2001'),
  });
}

async function besideCostly(time: Timer, results: Results): Promise<void> {
  const leaving = new AbortController();
  const costly = time(`query/${COSTLY}`, leaving.signal).catch(() => null);
  await sleep(1000);
  for (const month of YEAR.slice(6)) {
    results.add('Explorer, beside a costly question', {
      'another month': await time(`front?of=network&period=${month}`),
    });
  }
  leaving.abort();
  if ((await costly) !== null) throw new Error('The costly question was answered, so nothing ran beside it.');
  await sleep(3000);
}

/** Each user goes through pages and questions of their own. Some have been asked before, as they would have been. */
async function manyUsers(time: Timer, results: Results): Promise<void> {
  const paths = new Set<string>();
  const browse = async (user: number): Promise<number[]> => {
    const seconds: number[] = [];
    await sleep((user * READING_MS) / USERS);
    for (let step = 0; step < STEPS; step++) {
      const pick = (items: string[], stride: number): string => at(items, (user * stride + step) % items.length);
      const period = `period=${pick([...YEAR, '2001'], 5)}`;
      const pages = [
        `front?of=network&${period}`,
        `front?of=network&${period}&carrier=${pick(CARRIERS, 1)}`,
        `front?of=place&code=${pick(HUBS, 3)}&${period}`,
        `answer/paths?from=${pick(HUBS, 7)}&to=BTV&${period}`,
        `answer/pagerank?${period}`,
      ];
      paths.add(pick(pages, 1));
      seconds.push(await time(pick(pages, 1)));
      await sleep(READING_MS);
    }
    return seconds;
  };
  const all = (await Promise.all(Array.from({ length: USERS }, (_, user) => browse(user))))
    .flat()
    .sort((a, b) => a - b);
  results.add(`Explorer, ${USERS} users`, {
    median: at(all, all.length / 2),
    '95th percentile': at(all, Math.floor(all.length * 0.95)),
    slowest: at(all, all.length - 1),
    [`different requests among ${all.length}`]: paths.size,
  });
}

/** From a choice in a menu to the new map on the screen, in Chromium. None of the choices has been made before. */
async function timeRedraws(address: string, results: Results): Promise<void> {
  const browser = await launchBrowser();
  try {
    // The page's policy would refuse the expressions by which the waiting is done.
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, bypassCSP: true });
    await page.goto(address);
    const redraw = async (menu: string, value: string): Promise<number> => {
      const select = page.getByRole('combobox', { name: menu });
      await select.locator(`option[value="${value}"]`).waitFor({ state: 'attached' });
      await page.evaluate('window.before = document.querySelector("#map svg")');
      const start = performance.now();
      await select.selectOption(value);
      await page.waitForFunction('document.querySelector("#map svg") !== window.before');
      await page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
      return secondsSince(start);
    };
    await page.locator('#map svg').waitFor();
    for (const carrier of ['F9', 'G4', 'HA', 'MQ', 'NK']) {
      results.add('Explorer, a redraw', { 'another carrier, over the year': await redraw('Carrier', carrier) });
    }
    await redraw('Carrier', '');
    for (const month of ['02', '03', '04', '05', '06']) {
      results.add('Explorer, a redraw', {
        'another range of months': await redraw('Period: first month', `2001-${month}`),
      });
    }
  } finally {
    await browser.close();
  }
}
