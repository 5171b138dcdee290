// Pins what a release stores: node tests/release/pin/make-store.js CHECKOUT
// CHECKOUT is a built checkout of the release. The results are tests/release/store-VERSION/, and the histories of its
// running workflows in tests/workflows/histories/.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { openCheckout, parseVariables } from '../checkout.js';
import { ask } from '../store/answers.js';
import { openBucket } from '../store/bucket.js';
import { fixtureFolder, KINDS, writeFixture } from '../store/fixture.js';
import { openGraph } from '../store/graph.js';
import { failToPublish, fillDataset, monthsOf } from './fill-dataset.js';
import { recordHistories } from './histories.js';
import { questionsFor } from './questions.js';

assert(process.argv[2], 'Usage: node tests/release/pin/make-store.js CHECKOUT');
const checkout = openCheckout(process.argv[2]);
const { version } = checkout;
assert(!existsSync(fixtureFolder(version)), `The store of ${version} is pinned already, and is never replaced.`);
const { Flightgraph } = await checkout.importPackage();

const asked = KINDS.flatMap(questionsFor).map(({ args }) => args[0]);
const analyses = (await checkout.run(['query', '--help'])).stdout.match(/(?<=^ {2})[\w-]+(?= \[options)/gm);
assert.deepEqual(
  analyses.filter((name) => !asked.includes(name)),
  [],
  'Add these analyses to questions.js.',
);

/** Runs the release's own Kafka source. Only its two calls to the broker are stand-ins. */
async function drainTopic(env, dataset, values) {
  const files = ['sources/kafka/topic', 'sources/sources', 'stores/stores', 'infra/settings'];
  const [{ Topic }, { withSource }, { openStores }, { readSettings }] = await Promise.all(
    files.map(checkout.importBuilt),
  );
  const messages = values.map((value, offset) => ({
    partition: 0,
    offset,
    timestamp: Date.now(),
    value: JSON.stringify(value),
  }));
  Topic.prototype.state = async () => ({ id: 'made-up', partitions: [{ start: 0, end: messages.length }] });
  Topic.prototype.fetch = async () => ({ messages, next: messages.length });
  const { home, configured } = readSettings(env);
  const stores = openStores({ home, ...configured });
  const context = { stores, sources: { kafka: {} }, signal: new AbortController().signal, onProgress() {} };
  const drain = async (source) => source.copy((await source.findNew()).items);
  await withSource('kafka://127.0.0.1:1/departures', { dataset }, context, drain).finally(() => stores.close());
}

async function record({ client, dataset, kind }, bucket, graph) {
  const answers = [];
  for (const question of questionsFor(kind)) {
    const rows = await ask(client, question);
    assert(rows.length > 0, `${JSON.stringify(question)} has no row in ${dataset}, and so would pin nothing.`);
    answers.push({ ...question, rows });
  }
  return {
    record: { version, dataset, kind, months: monthsOf(kind), answers },
    objects: await bucket.dump(dataset),
    graph: { schema: await graph.schema(), ...(await graph.dump(dataset)) },
  };
}

/** Runs `work` with the settings of new, empty services of the checkout, and a folder. Both go when it ends. */
async function withServices(work) {
  const folder = mkdtempSync(join(tmpdir(), 'flightgraph-pin-'));
  const { FLIGHTGRAPH_HOME = join(homedir(), '.flightgraph'), FLIGHTGRAPH_DOWNLOADS } = process.env;
  const local = {
    FLIGHTGRAPH_HOME: join(folder, 'home'),
    FLIGHTGRAPH_DOWNLOADS: FLIGHTGRAPH_DOWNLOADS ?? join(FLIGHTGRAPH_HOME, 'downloads'),
    FLIGHTGRAPH_PORTS: 'free',
    FLIGHTGRAPH_BTS_URL: 'http://127.0.0.1:1/{YYYY}_{M}.zip',
  };
  try {
    const { status, stdout, stderr } = await checkout.run(['env'], local);
    if (status !== 0) throw new Error(stderr);
    return await work({ ...local, ...parseVariables(stdout) }, folder);
  } finally {
    await checkout.run(['down'], local);
    rmSync(folder, { recursive: true, force: true });
  }
}

await withServices(async (env, root) => {
  const [bucket, graph] = [openBucket(env), openGraph(env)];
  const datasets = KINDS.map((kind) => {
    const [dataset, folder] = [`release-${version.replaceAll('.', '-')}-${kind}`, join(root, kind)];
    mkdirSync(folder);
    return { client: new Flightgraph({ dataset, env, onMessage: () => undefined }), dataset, kind, folder };
  });
  try {
    // This comes first, since its constraint cannot be made once there are routes.
    await failToPublish(datasets, graph);
    const tools = { bucket, drainTopic: (dataset, values) => drainTopic(env, dataset, values) };
    await Promise.all(datasets.map((each) => fillDataset(each, tools)));

    const recorded = await Promise.all(datasets.map((each) => record(each, bucket, graph)));
    const dumped = (part) => recorded.flatMap((each) => each.graph[part]).length;
    const [all] = await graph.run('RETURN toFloat(COUNT { () }) AS nodes, toFloat(COUNT { ()-->() }) AS relationships');
    assert.deepEqual({ nodes: dumped('nodes'), relationships: dumped('relationships') }, all, 'The dump is not whole.');
    writeFixture(version, recorded);
    await recordHistories(checkout, env, datasets[0].dataset);
  } finally {
    await Promise.all([...datasets.map(({ client }) => client.close()), bucket.close(), graph.close()]);
  }
});
