// What tests leave behind. Test files share their process and its modules, so a helper cannot use `afterAll`: it would
// run for the first file only. A helper hands what it opens to `closing`, and writes in a `newFolder`.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';

const opened = [];

/** Has a resource closed when the test file ends. */
export function closing(resource) {
  opened.push(resource);
  return resource;
}

export async function closeAll() {
  for (const resource of opened.splice(0).reverse()) await resource.close();
}

/** A folder that goes when the whole run ends. */
export const newFolder = (name = 'folder-') => mkdtempSync(join(inject('files').root, name));
