// Pins a stored format: node tests/release/pin/make-store.js CHECKOUT FORMAT
// CHECKOUT is a built checkout of the first release that writes the format. The result is tests/release/format-FORMAT/.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { openCheckout } from '../checkout.js';
import { ask } from '../store/answers.js';
import { openBucket } from '../store/bucket.js';
import { fixtureFolder, writeFixture } from '../store/fixture.js';
import { openGraph } from '../store/graph.js';
import { observeCommands } from '../surface/commands.js';
import { fillDataset, MONTHS } from './fill-dataset.js';
import { questionsFor } from './questions.js';
import { withServices } from './with-services.js';

const KINDS = ['flights', 'trips'];

const [root, format] = process.argv.slice(2);
assert(root && /^\d+$/.test(format), 'Usage: node tests/release/pin/make-store.js CHECKOUT FORMAT');
assert(!existsSync(fixtureFolder(format)), `Format ${format} is pinned already, and a pin is never replaced.`);
const checkout = openCheckout(root);
const { Flightgraph } = await checkout.importPackage();

const asked = KINDS.flatMap(questionsFor).map(({ method, args }) => `${method} ${args[0]}`);
const unasked = Object.keys(await observeCommands(checkout)).filter((c) => /^query /.test(c) && !asked.includes(c));
assert.deepEqual(unasked, [], 'Add these analyses to questions.js.');

async function makeDataset(kind, env, folder) {
  const dataset = `format-${format}-${kind}`;
  const client = new Flightgraph({ dataset, env, onMessage: () => undefined });
  const [bucket, graph] = [openBucket(env), openGraph(env)];
  try {
    await fillDataset({ client, dataset, kind, bucket, graph, folder });
    const answers = [];
    for (const question of questionsFor(kind)) {
      const rows = await ask(client, question);
      assert(rows.length > 0, `${JSON.stringify(question)} has no row in ${dataset}, and so would pin nothing.`);
      answers.push({ ...question, rows });
    }
    const [objects, { nodes, relationships }] = [await bucket.dump(dataset), await graph.dump(dataset)];
    const [all] = await graph.run('RETURN toFloat(COUNT { () }) AS nodes, toFloat(COUNT { ()-->() }) AS relationships');
    assert.deepEqual({ nodes: nodes.length, relationships: relationships.length }, all, 'The dump is not whole.');
    const ledger = objects.find(({ key }) => key.endsWith('/ledger.json'));
    assert.equal(String(JSON.parse(ledger.body).format), format, 'The checkout writes another format.');
    const record = { version: checkout.version, dataset, kind, months: MONTHS, answers };
    return { record, objects, graph: { schema: await graph.schema(), nodes, relationships } };
  } finally {
    await Promise.all([client.close(), bucket.close(), graph.close()]);
  }
}

const datasets = [];
for (const kind of KINDS) datasets.push(await withServices(checkout, (env, folder) => makeDataset(kind, env, folder)));
writeFixture(format, datasets);
