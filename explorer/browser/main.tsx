import { type JSX, render } from 'preact';
import { useEffect } from 'preact/hooks';
import { datasetFlag, DEFAULT_DATASET } from '../../model/dataset.ts';
import type { DatasetRow } from '../../model/ledger/listings.ts';
import { CHART_FONT } from '../../report/browser/text.ts';
import type { DatasetFacts, ServerFacts } from '../protocol.ts';
import { type Address, followLinks, go, here, keepScroll, pageAddress, useAddress } from './address.ts';
import { Ask } from './ask/ask.tsx';
import { Explore } from './explore/explore.tsx';
import { Masthead } from './masthead.tsx';
import { Operate } from './operate/operate.tsx';
import { Command, Problem, Title, Waiting } from './parts/words.tsx';
import { PASS_RENEWED_MS, signIn, useReply } from './requests.ts';
import { ScopeContext, useScope } from './scope.tsx';
import { Sql } from './sql/sql.tsx';
import { linkTo, viewOf } from './view.ts';

const POLL_MS = 4000;
const NOTHING_LOADED: DatasetFacts = {
  stamp: '',
  kind: null,
  months: [],
  hasCarriers: false,
  weights: [],
  analyses: [],
};

export function App(): JSX.Element {
  const address = useAddress();
  const server = useReply<ServerFacts>('/page/server', { everyMs: PASS_RENEWED_MS });
  const datasets = useReply<DatasetRow[]>('/api/datasets', {
    stamp: `${address.dataset ?? ''} ${address.page}`,
    everyMs: 30_000,
  });
  const { dataset } = address;

  useEffect(() => {
    if (dataset !== undefined || !datasets.data) return;
    const filled = datasets.data.filter(({ months }) => months > 0).map((row) => row.dataset);
    go(
      pageAddress(filled.includes(DEFAULT_DATASET) ? DEFAULT_DATASET : (filled[0] ?? DEFAULT_DATASET), 'explore'),
      'replace',
    );
  }, [dataset, datasets.data]);

  useEffect(() => document.getElementById('api')?.setAttribute('href', server.data?.apiUrl ?? ''), [server.data]);

  const error = server.error ?? datasets.error;
  return (
    <>
      <Masthead address={address} datasets={datasets.data ?? []} readOnly={server.data?.readOnly ?? true} />
      <main id="main" tabIndex={-1}>
        {server.data && dataset !== undefined ? (
          <DatasetPage key={dataset} server={server.data} address={{ ...address, dataset }} />
        ) : error ? (
          <Problem error={error} isPage />
        ) : (
          <Waiting />
        )}
      </main>
    </>
  );
}

function DatasetPage({
  server,
  address,
}: {
  server: ServerFacts;
  address: Address & { dataset: string };
}): JSX.Element {
  const { dataset, page, name } = address;
  const { data, error } = useReply<DatasetFacts>(`/page/datasets/${dataset}`, { everyMs: POLL_MS, stamp: page });
  // An operator is needed most while Neo4j is down, and only Neo4j knows what is loaded.
  const facts = data ?? (page === 'operate' ? NOTHING_LOADED : undefined);
  if (!facts) return error ? <Problem error={error} isPage /> : <Waiting />;
  return (
    <ScopeContext.Provider value={{ server, dataset, facts, view: viewOf(address, facts) }}>
      {page === 'operate' ? (
        <Operate />
      ) : facts.kind === null ? (
        <Empty />
      ) : page === 'ask' ? (
        <Ask name={name} />
      ) : page === 'sql' ? (
        <Sql />
      ) : (
        <Explore />
      )}
    </ScopeContext.Provider>
  );
}

/** What to do first. */
export function Empty(): JSX.Element {
  const { dataset, server, view } = useScope();
  return (
    <>
      <Title text={`Nothing is loaded in “${dataset}” yet`} />
      <p class="lead">The map and its figures appear here as soon as the first month is in.</p>
      {!server.readOnly && (
        <ol class="steps">
          <li>
            <h2>Drop a file</h2>
            <p>
              Flights or bike trips, as CSV, Excel, JSON or Parquet, packed or not. You see how it reads before it is
              loaded.
            </p>
            <a class="primary" href={linkTo(view, 'operate')}>
              Load a file
            </a>
          </li>
          <li>
            <h2>Fetch from BTS</h2>
            <p>A backfill downloads any months of US flights since October 1987.</p>
            <Command text={`npx flightgraph backfill 2024-01 2024-03 --download${datasetFlag(dataset)}`} />
          </li>
          <li>
            <h2>Try the demo</h2>
            <p>It loads half a million real flights of January 2001 into the dataset “demo”.</p>
            <Command text="npx flightgraph demo" />
          </li>
        </ol>
      )}
    </>
  );
}

async function start(): Promise<void> {
  // The token should not stay in the history, or in a copied link.
  const { token } = here().flags;
  if (token !== undefined) go({ token: undefined }, 'replace');
  await signIn(token);
  followLinks();
  keepScroll();
  // Labels are measured to be placed, so their font has to be there first.
  await document.fonts.load(CHART_FONT).catch(() => []);
  const page = document.getElementById('page');
  if (page) render(<App />, page);
}

void start();
