import { describe, expect, test } from 'vitest';
import { rowsOf } from '../../report/page/table.ts';
import { renderReport } from '../../report/report.ts';
import { ask } from '../analysis/period.ts';
import { csvFile, figuresOf, flightRows, reportOf, wordsOf } from './files.ts';

describe('flights', async () => {
  const path = csvFile(flightRows(['2024-01', '2024-02', '2024-04']));
  const report = await reportOf(path);
  const figures = figuresOf(report.html);

  test('the same data gives the same bytes', async () => {
    expect((await reportOf(path)).html).toBe(report.html);
  });

  test('a file with every column has every figure', () => {
    expect(Object.keys(figures)).toEqual(
      expect.arrayContaining([
        ...['map', 'days', 'states', 'hub-delays', 'hours', 'spread', 'carriers', 'causes', 'knock-on'],
        ...['busiest-routes', 'longest-routes', 'degree', 'pagerank', 'betweenness', 'triangles', 'lifelines'],
        ...['traffic', 'punctuality', 'hub-ranks', 'turnover', 'sources', 'quality', 'parameters'],
      ]),
    );
  });

  test('names the missing month, the airport that cannot be placed, and the source once', async () => {
    const words = wordsOf(report.html);
    expect(words).toContain('The flight network from January to April 2024');
    expect(words).toContain('1 month of this period is not loaded, and so not counted: 2024-03.');
    expect(words).toMatch(/1 airport cannot be placed.*?: ZZZ\./);
    const { name, size, sha256 } = (await report.data.inputs())[0].sources[0];
    expect(rowsOf(figures.sources.table)).toEqual([
      { name, size, sha256, rejected: 0, months: '2024-01 to 2024-02, 2024-04' },
    ]);
  });

  test('counts the routes that opened and closed as `changes` does', async () => {
    const february = await report.data.other({ first: '2024-02', last: '2024-02' });
    const changes = await ask(february, 'changes', { against: '2024-01' });
    const count = (kind) => changes.filter((row) => row.kind === kind).length;
    expect(count('route opened')).toBeGreaterThan(0);
    expect(rowsOf(figures.turnover.table)[0]).toMatchObject({
      month: '2024-02',
      opened: count('route opened'),
      closed: count('route closed'),
    });
  });

  test('a single month is compared with the one before it', async () => {
    const { html } = await reportOf(path, { period: '2024-02' });
    expect(wordsOf(html)).toContain('The network gained 1 airport and lost none.');
    expect(rowsOf(figuresOf(html).opened.table).map(({ codes }) => codes)).toContain('BTV–ORD');
  });

  test('says why a result that the run skipped is not shown', async () => {
    const others = report.outcomes.filter(({ name }) => name !== 'betweenness');
    const outcomes = [...others, { name: 'betweenness', reason: 'It is too costly.' }];
    expect(wordsOf(await renderReport(report.data, outcomes, report.facts))).toContain(
      'The go-betweens. It is too costly.',
    );
  });

  test('carries the licences of what it bundles', () => {
    for (const name of ['@observablehq/plot', 'd3-geo', 'us-atlas', 'SIL Open Font License']) {
      expect(report.html.slice(report.html.indexOf('<footer>'), report.html.indexOf('</footer>'))).toContain(name);
    }
  });
});
