// The last step of the build: bundles the workflows, so that no worker needs to, and names the build.
import { createHash } from 'node:crypto';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';
import { builtFile } from './package.ts';

const { code } = await bundleWorkflowCode({
  workflowsPath: builtFile('workflows/index.js'),
  logger: new DefaultLogger('WARN'),
});
await writeFile(builtFile('workflow-bundle.js'), code);

const hash = createHash('sha256').update(await readFile(builtFile('../package.json')));
for (const file of (await readdir(builtFile(''), { recursive: true })).sort()) {
  if (file.endsWith('.js') && file !== 'workflow-bundle.js') hash.update(await readFile(builtFile(file)));
}
await writeFile(builtFile('build-id'), `${hash.digest('hex')}\n`);
