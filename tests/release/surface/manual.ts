// What the manual of release 0.2.0 shows to scripts and programs. program.ts has the client, and the two tests of
// settings have the variables. An addition needs no edit here. A break edits this pin and adds its step to CHANGELOG.md.
//
// A usage lists the arguments and then the flags. A flag's value is X or its choices, and its default is in brackets.

const DATASET = '--dataset X (flights)';
const FORMAT = '--format table|json|csv';
const ROWS = `${DATASET} ${FORMAT}`;
const RETRY = '--retry-for X (10m)';
const WORKFLOW = `${ROWS} ${RETRY} --no-wait`;
const READING = `--column X --set X --kind flights|trips --date-format X --date-order month-first|day-first
  --max-rejects X (1) --max-unpacked-mb X (16384) --max-line-kb X (1024) --max-columns X (1000) --max-zip-members X (1000)`;
const DELIVERY = `${WORKFLOW} ${READING} --month X --match X --append --force`;
const FROM_FILES = `${READING} --file X --month X --force --reference X --reference-column X`;
const BY = '--by flights|trips|routes|passengers|seats';

export const COMMANDS = {
  demo: '--yes',
  up: '--yes',
  down: '',
  env: '',
  worker: '',
  serve: '--port X --host X (127.0.0.1) --read-only --url X --time-limit X (1m) --max-rows X (100000)',
  ingest: `<files...> ${DELIVERY} --routes-only --dry-run`,
  upload: `<files...> ${DELIVERY}`,
  download: `<from> [to] ${WORKFLOW}`,
  backfill: `<from> <to> ${DELIVERY} --routes-only --dry-run --source X --download --concurrency X (2)
    --only missing|failed|all (missing)`,
  'schedule install': `[schedule] ${ROWS} ${RETRY} ${READING} --source X --match X --append --download --routes-only
    --ingest-cron X (0 6 15 * *) --analyze-cron X (0 6 16 * *) --time-zone X (UTC) --periods X (month,twelve-months,year)`,
  'schedule list': `[schedule] ${ROWS}`,
  'schedule pause': `[schedule] ${ROWS}`,
  'schedule resume': `[schedule] ${ROWS}`,
  'schedule remove': `[schedule] ${ROWS}`,
  'schedule trigger': `[schedule] ${ROWS} --no-wait`,
  status: ROWS,
  pieces: `[month] ${ROWS}`,
  retry: `[month] ${WORKFLOW}`,
  remove: `<target> ${WORKFLOW}`,
  reference: `<files...> ${ROWS} --column X --kind airports|stations|carriers`,
  rejects: `[month] ${DATASET}`,
  analyze: `${WORKFLOW} --period X`,
  report: `${DATASET} ${RETRY} ${FROM_FILES} --period X --out X`,
  export: `${DATASET} ${FROM_FILES} --period X --carrier X --out X --by X (flights) --with flights|trips
    --to gexf|graphml|geojson|parquet`,
  'archive list': `${ROWS} --period X`,
  'archive get': `<run> ${ROWS} --period X --out X`,
  'archive remove': `<run> ${ROWS}`,
  cypher: `<statement> ${ROWS}`,
  verify: `${ROWS} --period X`,
  'dataset list': FORMAT,
  'dataset drop': '<name> --yes',
};

/** Every analysis takes these beside its own flags. The API takes the first, in camelCase. */
export const OF_EVERY_QUESTION = `${FORMAT} --period X --carrier X --limit X`;
export const OF_EVERY_QUERY_COMMAND = `${DATASET} ${FROM_FILES}`;

const PLACE = 'name city';
const CARRIED = 'passengers seats loadFactor';
const DELAYS = 'meanDepartureDelay meanArrivalDelay onTimeShare';

/**
 * `flights` and `trips` are the columns on that kind of data, when the analysis is asked with the options in `given`.
 * `also` has other options with the columns that they give on flights. `archived` has the endings of its further names
 * in the archive, and is absent if the archive does not have the analysis under its own name.
 */
export const ANALYSES = {
  summary: {
    flights: `flights airports routes cancelled distance diverted ${DELAYS} ${CARRIED}`,
    trips: 'trips stations routes bikes roundTrips withoutStations over24Hours negativeLength meanMinutes kilometres',
    archived: '',
  },
  airports: {
    flights: `code ${PLACE} state latitude longitude country icao departures arrivals ${CARRIED}`,
    archived: '',
  },
  stations: { trips: 'code name latitude longitude departures arrivals', archived: '' },
  routes: {
    usage: '--sort flights|trips|distance|delay|passengers|seats|loadFactor (flights) --where X',
    flights: `origin destination flights distance distanceDerived originState destinationState ${DELAYS} cancelledShare ${CARRIED}`,
    trips: 'origin destination flights distance originName destinationName',
    archived: 'distance delay',
  },
  changes: { usage: '--against X', given: { period: '2024-02' }, flights: 'kind subject before after', archived: '' },
  quality: { flights: 'column missing bad knownShare inFile', archived: '' },
  trend: { usage: '--of X --top X', given: { of: 'degree' }, flights: 'month code total' },
  degree: { usage: BY, flights: `code in out total ratio centrality ${PLACE}`, archived: 'routes passengers' },
  pagerank: {
    usage: `${BY} --rounds X --tolerance X --from X --reset X (0.15)`,
    flights: `code pagerank ${PLACE}`,
    archived: 'routes passengers',
  },
  triangles: {
    usage: '--list',
    flights: `code triangles clustering ${PLACE}`,
    also: [{ list: true }, 'a b c'],
    archived: '',
  },
  components: { usage: '--strong', flights: `code component size ${PLACE}`, archived: 'strong' },
  hops: { usage: '--to X', given: { to: 'SFO,ATL' }, flights: `code landmark hops ${PLACE}` },
  paths: {
    usage: '--from X --to X --max-hops X (10) --shortest X --where X',
    given: { from: 'SFO', to: 'BTV' },
    flights: 'path hops distance',
  },
  motif: {
    usage: '<pattern> --where X --on routes|flights|trips (routes) --distinct --count',
    given: { pattern: '(a)-[ab]->(b)' },
    flights: 'a ab b',
    also: [{ count: true }, 'count'],
  },
  indirect: { usage: '--from X', flights: 'origin destination via' },
  betweenness: { flights: `code betweenness ${PLACE}`, archived: '' },
  cores: { flights: `code core ${PLACE}`, archived: '' },
  communities: {
    usage: '--method louvain|labels (louvain)',
    flights: `code community size ${PLACE}`,
    archived: 'labels',
  },
  closure: {
    usage: '--airport X',
    flights: 'airport flightsLost airportsCutOff pairsLonger pairsCutOff name',
    archived: '',
  },
  structure: {
    flights: 'density reciprocity transitivity meanClustering assortativity meanHops diameter',
    archived: '',
  },
  closeness: { flights: `code closeness harmonic ${PLACE}`, archived: '' },
  eigenvector: { usage: BY, flights: `code eigenvector ${PLACE}`, archived: '' },
  similar: { usage: '--to X', given: { to: 'SFO' }, flights: `code similarity shared ${PLACE}` },
  robustness: {
    usage: `--order busiest|betweenness|random (busiest) ${BY} --seed X (0)`,
    flights: `removed code largest share ${PLACE}`,
    archived: 'betweenness random',
  },
  flights: {
    usage: '--where X --sort X (date)',
    flights: `date carrier flightNumber tail origin destination originState destinationState departureDelay arrivalDelay
      distance cancelled scheduledDeparture`,
  },
  carriers: { flights: `carrier flights airports routes name ${CARRIED}`, archived: '' },
  delays: {
    usage:
      '--by airport|state|destination|destination-state|carrier|route|hour|weekday|weekday-hour|month (airport) --where X',
    flights: `key flights ${DELAYS} medianDepartureDelay medianArrivalDelay p90DepartureDelay p90ArrivalDelay cancelledShare
      carrierDelay weatherDelay nasDelay securityDelay lateAircraftDelay name`,
    archived: 'state destination destination-state carrier route hour weekday weekday-hour month',
  },
  cheapest: {
    usage: '--from X --to X --base X (50) --per-mile X',
    flights: 'code fare path hops distance',
    archived: '',
  },
  itinerary: {
    usage: '--from X --to X --date X --after X (00:00) --connection X (45)',
    given: { from: 'SFO', to: 'BTV', date: '2024-02-01' },
    flights:
      'leg date carrier flightNumber origin destination departs arrives departureDelay arrivalDelay held outcome',
  },
  'knock-on': {
    usage: '--by airport|carrier (airport)',
    flights: 'key inheritedMinutes inheritedShare turnarounds delayedTurnarounds reportedMinutes name',
    archived: 'carrier',
  },
  trips: { usage: '--where X --sort X (start)', trips: 'start bike origin destination minutes kilometres' },
  demand: {
    usage: '--by band|hour|weekday|weekend|weekday-hour (band) --where X',
    trips: 'key trips share tripsPerHour meanMinutes',
    archived: 'hour weekday weekend weekday-hour',
  },
  'trip-types': { usage: '--where X', trips: 'duration distance trips share meanMinutes meanKilometres', archived: '' },
  fleet: {
    usage: '--sort minutes|trips|kilometres|idle|slow (minutes)',
    trips: 'bike trips minutes kilometres kilometresPerMinute oddTrips lastUsed idleDays dueForCheck idle slow',
    archived: '',
  },
  balance: { usage: '--where X', trips: 'code band arrivals departures balance overallBalance name', archived: '' },
};

export const OTHER_ARCHIVED_FILES = 'one-way-routes.csv one-way-routes.json report.html manifest.json';

/** What `--where` can test. */
export const CONDITIONS = {
  flight: `date carrier flightNumber tail origin destination originId destinationId scheduledDeparture actualDeparture
    departureDelay scheduledArrival actualArrival arrivalDelay scheduledElapsed elapsed airTime taxiOut taxiIn distance
    cancelled cancellationCode diverted carrierDelay weatherDelay nasDelay securityDelay lateAircraftDelay originState
    destinationState originCountry destinationCountry month weekday hour delay passengers seats src dst`,
  trip: 'date start seconds minutes kilometres bike origin destination month weekday hour band',
  route: `origin destination flights trips distance distanceDerived originState destinationState originCountry
    destinationCountry ${DELAYS} cancelledShare ${CARRIED}`,
  place: `code id ${PLACE} state country latitude longitude`,
};

/** The columns that an export has beside those of `airports`, `routes` and `flights`. */
export const EXPORTED = {
  'vertices.parquet': 'id degree pagerank eigenvector closeness betweenness core community component',
  'edges.parquet': 'src dst weight',
  'flights.parquet': 'src dst month',
};

const STATUS = 'month state stage flights rejected workflowId error';
const LOADED = `${STATUS} note`;

/** Command lines that run in this order, each with its exit status and the columns that it prints. */
export const OUTPUTS = [
  ['ingest january.csv february.csv --set passengers=90 --set seats=120', 0, LOADED],
  ['rejects 2024-02', 0, 'file line reason text'],
  ['ingest --append day-1.csv day-3.csv', 0, LOADED],
  ['pieces', 0, 'month file state days flights rejected workflowId'],
  ['upload short-january.csv', 1, LOADED],
  ['upload s3://BUCKET/unreadable.csv', 1, LOADED],
  ['status', 0, `${STATUS} partialThrough missingDays`],
  ['verify', 1, 'month check problem command'],
  ['download 2023-12', 0, LOADED],
  ['backfill 2024-02 2024-02', 0, LOADED],
  ['backfill 2024-02 2024-02 --dry-run --source s3://BUCKET/', 0, 'month'],
  ['archive list', 0, 'run period createdAt'],
  ['schedule install analyze --periods month', 0, ''],
  ['schedule trigger analyze', 0, ''],
  ['schedule remove analyze', 0, ''],
  ['dataset list', 0, 'dataset kind months first last flights'],
  ['query summary --period 1999', 1, ''],
  ['status --no-such-flag', 2, ''],
];

/** How the id of each type of workflow begins, before the dataset's name. */
export const WORKFLOWS = {
  deliver: 'deliver',
  append: 'append',
  loadMonth: 'ingest',
  analyze: 'analyze',
  backfill: 'backfill',
  download: 'download',
  copyAndDeliver: 'copy',
  listSource: 'list-source',
  analyzeLatest: 'scheduled-analyze',
  tidyUp: 'tidy-up',
};
export const MONTH_SIGNALS = 'retry replan';
export const MONTH_SEARCH_ATTRIBUTES = 'FlightgraphDataset FlightgraphMonth FlightgraphStage FlightgraphState';

/** The routes beside `/api/datasets/{dataset}/query/NAME`, and the statuses with which a question is refused. */
export const API_ROUTES = '/api/datasets /api/datasets/{dataset}/status';
export const API_REFUSALS = '400 401 403 422 503 504';
