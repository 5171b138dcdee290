import { describe, expect, test } from 'vitest';
import { renderArchiveIndex } from '../../report/archive-index.ts';
import { wordsOf } from './files.ts';

describe('the archive index', () => {
  test('links to every run, the latest first', () => {
    const run = (period, id) => ({ period, run: id, createdAt: '2024-07-01T06:00:00.000Z' });
    const html = renderArchiveIndex('<flights>', [
      run('2024-01', 'a'),
      run('2023-07..2024-06', 'b'),
      run('2024-01', 'c'),
    ]);
    expect([...html.matchAll(/<a href="(.*?)"/g)].map(([, address]) => address)).toEqual(
      ['2023-07..2024-06/b', '2024-01/c', '2024-01/a'].flatMap((path) => [
        `${path}/report.html`,
        `${path}/manifest.json`,
      ]),
    );
    expect(html).not.toMatch(/<flights>|<script/);
  });

  test('says when there is no run', () => {
    expect(wordsOf(renderArchiveIndex('flights', []))).toContain('Nothing has been analysed yet.');
  });
});
