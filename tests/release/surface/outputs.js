// Runs the commands as a user's script would, and notes their exit statuses, columns and files.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { parseVariables } from '../checkout.js';
import { MONTH_CSV, REFERENCE_LISTS, writeInto } from '../made-up-files.js';
import { observeApi } from './api.js';

/** Only the analyses whose columns are not those of an archived file. */
const QUERIES = {
  flights: [
    'flights',
    'triangles --list',
    'hops --to SFO,ATL',
    'paths --from SFO --to BTV',
    'motif (a)-[ab]->(b) --on flights',
    'motif (a)-[ab]->(b) --count',
    'indirect',
    'closure --airport ORD',
    'cheapest --from SFO --to BTV',
    'itinerary --from SFO --to BTV --date 2024-02-01',
    'similar --to SFO',
    'trend --of degree --top 1',
  ],
  trips: ['trips', 'motif (a)-[ab]->(b) --on trips'],
};

const columnFacts = (columns, form) => columns.map((column) => `${form} column ${column}`);
const headerOf = (csv) => csv.split(/\r?\n/)[0].split(',');

/** The paths of a document's fields with their types, such as `inputs[].month: string`. */
function fieldsOf(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
  if (value === null || typeof value !== 'object') return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([name, field]) => fieldsOf(field, path ? `${path}.${name}` : name));
}

function archiveFacts(folder, name) {
  const text = readFileSync(join(folder, name), 'utf8');
  if (name === 'manifest.json') return [...new Set(fieldsOf(JSON.parse(text), ''))];
  if (name.endsWith('.json')) return columnFacts(Object.keys(JSON.parse(text)[0] ?? {}), 'JSON');
  return name.endsWith('.csv') ? columnFacts(headerOf(text), 'CSV') : [];
}

/** Leaves its workflows in Temporal, under the datasets `${name}-flights` and `${name}-trips`. */
export async function observeOutputs(checkout, { env, folder, name }) {
  // Code that ignored this setting would download from the real BTS.
  const { status } = await checkout.run(['env'], { ...env, FLIGHTGRAPH_BTS_URL: 'nonsense' });
  if (status === 0) throw new Error('FLIGHTGRAPH_BTS_URL is no longer read.');

  const observed = {};
  const bts = createServer((request, response) => response.writeHead(404).end());
  await once(bts.listen(0, '127.0.0.1'), 'listening');
  const settings = { ...env, FLIGHTGRAPH_BTS_URL: `http://127.0.0.1:${bts.address().port}/{YYYY}_{M}.zip` };

  /** Runs a line in which each word that ends in .csv or .out is a path in the folder. */
  async function observe(kind, line, flags = ['--format', 'csv']) {
    const words = line.split(' ').map((word) => (/\.(csv|out)$/.test(word) ? join(folder, word) : word));
    const { status, stdout } = await checkout.run([...words, '--dataset', `${name}-${kind}`, ...flags], settings);
    const columns = stdout === '' || ['report', 'export'].includes(words[0]) ? [] : headerOf(stdout);
    observed[`${kind}: ${line}`] = [`exits with ${status}`, ...columnFacts(columns, 'CSV')];
  }

  async function analyse(kind) {
    const [list, text] = Object.entries(REFERENCE_LISTS[kind])[0];
    writeInto(folder, list, text);
    writeInto(folder, `${kind}-1.csv`, MONTH_CSV[kind]({ month: '2024-01', count: 60, seed: 1 }));
    writeInto(folder, `${kind}-2.csv`, MONTH_CSV[kind]({ month: '2024-02', count: 120, seed: 2, rejects: 1 }));
    await observe(kind, `reference ${list}`);
    await observe(kind, `ingest ${kind}-1.csv`);
    await observe(kind, `ingest ${kind}-2.csv`);
    await observe(kind, `archive get latest --out ${kind}.out`);
    const out = join(folder, `${kind}.out`);
    for (const file of readdirSync(out)) observed[`${kind}: archived ${file}`] = archiveFacts(out, file);
    for (const query of QUERIES[kind]) await observe(kind, `query ${query}`);
  }

  async function operate() {
    writeInto(folder, 'too-short.csv', MONTH_CSV.flights({ month: '2024-01', count: 4, seed: 3 }));
    writeInto(folder, 'piece.csv', MONTH_CSV.flights({ month: '2024-05', count: 4, seed: 5 }));
    writeInto(folder, 'unreadable.csv', 'fruit,price\napple,3\n');
    await observe('flights', 'rejects 2024-02', []);
    await observe('flights', 'report --period 2024-01 --out report.out', []);
    await observe('flights', 'export --to gexf --out network.out', []);
    for (const line of [
      'ingest flights-1.csv --dry-run',
      'download 2023-12',
      'backfill 2024-01 2024-03 --dry-run',
      'backfill 2024-01 2024-03',
      'schedule install --periods month',
      'schedule trigger analyze',
      'schedule pause',
      'schedule resume',
      'schedule list',
      'schedule remove',
      'analyze --period 2024',
      'archive get latest --period 2024 --out year.out',
      'analyze --period 2023 --no-wait',
      'archive list',
      'verify --period 2024-01',
      'upload piece.csv --append',
      'pieces',
      'cypher RETURN(1)AS`one`',
      'upload too-short.csv',
      'ingest unreadable.csv',
      'retry',
      'remove 2024-02',
      'status',
      'query summary --period 1999',
      'ingest absent.csv',
      'ingest flights-1.csv --month 2024-13',
      'status --no-such-flag',
    ]) {
      await observe('flights', line);
    }
    // Unlike a month's manifest, this one has missing months and a skipped analysis.
    observed['flights: archived manifest.json of a year'] = archiveFacts(join(folder, 'year.out'), 'manifest.json');
    observed.env = Object.keys(parseVariables((await checkout.run(['env'], settings)).stdout));
  }

  try {
    const api = async () => Object.assign(observed, await observeApi(checkout, settings));
    await Promise.all([analyse('flights').then(operate), analyse('trips').then(api)]);
  } finally {
    bts.close();
  }
  return Object.fromEntries(Object.entries(observed).sort(([a], [b]) => (a < b ? -1 : 1)));
}
