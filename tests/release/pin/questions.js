// What a release is asked about its store. A fixture keeps its own copy, so this list can change between releases.
import { monthsOf } from './fill-dataset.js';

const MONTHS = monthsOf('flights');

const query = (name, options = {}) => ({ method: 'query', args: [name, options] });
const each = (name, option, values) => values.split(' ').map((value) => query(name, { [option]: value }));
const cypher = (statement) => ({ method: 'cypher', args: [statement.replace(/\s+/g, ' ')] });

const ofAnyNetwork = (from, to) => [
  query('summary'),
  ...each('summary', 'period', '2024-01 2024-02 2024-03 2024-01..2024-02'),
  query('routes'),
  query('routes', { sort: 'distance', where: `origin = '${from}'`, period: '2024-02' }),
  query('changes', { period: '2024-02' }),
  query('changes', { period: '2024-03', against: '2024-02' }),
  { ...query('quality'), key: 'column' },
  ...each('degree', 'by', 'flights routes'),
  query('pagerank'),
  query('pagerank', { by: 'routes', tolerance: 0.001, reset: 0.2 }),
  query('pagerank', { from, rounds: 5 }),
  query('triangles'),
  query('triangles', { list: true }),
  query('components'),
  query('components', { strong: true }),
  query('hops', { to: `${from},${to}` }),
  query('paths', { from, to, maxHops: 4 }),
  query('motif', { pattern: '(a)-[ab]->(b); !(b)-[]->(a)', distinct: true }),
  query('motif', { pattern: '(a)-[ab]->(b); (b)-[bc]->(c)', on: 'flights', count: true }),
  query('indirect'),
  query('indirect', { from }),
  query('betweenness'),
  query('cores'),
  ...each('communities', 'method', 'louvain labels'),
  query('closure'),
  query('closure', { airport: from }),
  query('structure'),
  query('closeness'),
  query('eigenvector'),
  query('similar', { to: from }),
  query('robustness'),
];

/** Questions that any three months from 2024-01 on can answer. */
export const ANALYSES = {
  flights: [
    ...ofAnyNetwork('SFO', 'BTV'),
    query('airports'),
    query('carriers'),
    query('airports', { carrier: 'ZZ' }),
    query('routes', { sort: 'delay', carrier: 'DL' }),
    query('flights', { period: '2024-01', limit: 20 }),
    query('flights', { where: "origin = 'SFO' and delay > 120", sort: 'delay' }),
    ...each('delays', 'by', 'airport state destination destination-state carrier route hour weekday month'),
    query('delays', { by: 'weekday-hour', where: "origin = 'SFO'" }),
    query('cheapest'),
    query('cheapest', { from: 'SFO', to: 'BTV', base: 40, perMile: 0.1 }),
    query('itinerary', { from: 'SFO', to: 'BTV', date: '2024-01-02', after: '06:00', connection: 30 }),
    ...each('knock-on', 'by', 'airport carrier'),
  ],
  trips: [
    ...ofAnyNetwork('101', '104'),
    query('stations'),
    query('trips', { period: '2024-01', limit: 20 }),
    query('trips', { where: 'minutes > 45', sort: 'minutes' }),
    ...each('demand', 'by', 'band hour weekday weekend'),
    query('demand', { by: 'weekday-hour', where: 'hour = 8' }),
    query('trip-types'),
    ...each('fleet', 'sort', 'minutes idle'),
    query('balance'),
  ],
};

const period = '2023-01..2024-12';
const OF_BOTH_YEARS = [
  query('trend', { period, of: 'summary' }),
  query('summary', { period }),
  query('routes', { period }),
];

const OF_SPECIAL_MONTHS = {
  flights: [
    ...each('summary', 'period', `${MONTHS.totals} ${MONTHS.pieces}`),
    query('routes', { period: MONTHS.totals }),
    query('carriers', { period: MONTHS.totals }),
    query('pagerank', { period: MONTHS.totals, by: 'passengers' }),
    query('airports', { period: MONTHS.idsOnly }),
    query('delays', { period: MONTHS.pieces }),
    ...[MONTHS.windows1252, MONTHS.utf16, MONTHS.stream].map((period) => query('flights', { period, limit: 4 })),
  ],
  trips: [
    ...each('stations', 'period', `${MONTHS.windows1252} ${MONTHS.utf16}`),
    query('summary', { period: MONTHS.pieces }),
  ],
};

const PUBLISHED = 'MATCH (d:Dataset {name: $dataset}) MATCH (a {dataset: $dataset})-[r]->() WHERE r.load IN d.loads';

/** The graph as docs/cypher.md describes it to those who write their own statements. */
const GRAPH = [
  cypher(`${PUBLISHED} MATCH (l:Load {id: r.load})
    RETURN l.month AS month, l.flights AS flights, l.routesOnly AS routesOnly, type(r) AS type, count(*) AS edges,
      sum(r.distance) AS distance, sum(r.seconds) AS seconds, toString(max(coalesce(r.date, r.start))) AS latest
    ORDER BY month, type`),
  {
    ...cypher(`${PUBLISHED} UNWIND keys(r) AS name
      RETURN type(r) + '.' + name + ' ' + valueType(r[name]) AS property, count(*) AS values ORDER BY property`),
    key: 'property',
  },
  {
    ...cypher(`${PUBLISHED} WITH DISTINCT a UNWIND keys(a) AS name UNWIND labels(a) AS label
      RETURN label + '.' + name + ' ' + valueType(a[name]) AS property, count(*) AS values ORDER BY property`),
    key: 'property',
  },
];

export const questionsFor = (kind) => [
  { method: 'status', args: [] },
  { method: 'planBackfill', args: ['2024-01', '2024-08'] },
  { method: 'pieces', args: [] },
  { method: 'rejects', args: [] },
  { method: 'rejects', args: ['2024-01'] },
  { method: 'archive.list', args: [] },
  ...GRAPH,
  // 2023 has a month of totals, which many analyses refuse.
  ...ANALYSES[kind].map(({ args: [name, options], key }) => ({ ...query(name, { period: '2024', ...options }), key })),
  ...OF_BOTH_YEARS,
  ...OF_SPECIAL_MONTHS[kind],
];
