import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** Every command loads the catalog, and each module behind it costs about a millisecond. */
test('the catalog loads no algorithm and no heavy library', () => {
  const loaded = new Set([new URL('../../analysis/catalog.ts', import.meta.url).href]);
  const packages = new Set();
  for (const file of loaded) {
    for (const [, path] of readFileSync(new URL(file), 'utf8').matchAll(/^import (?!type )[^']*'(.*)';$/gm)) {
      if (path.startsWith('.')) loaded.add(new URL(path, file).href);
      else packages.add(path);
    }
  }
  expect([...packages]).toEqual(['fastest-levenshtein']);
  expect([...loaded].filter((file) => file.includes('/analysis/algorithms/'))).toEqual([]);
  expect(loaded.size).toBeLessThan(44);
});
