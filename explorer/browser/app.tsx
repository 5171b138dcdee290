import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { DEFAULT_DATASET } from '../../model/dataset.ts';
import type { DatasetRow } from '../../model/ledger/listings.ts';
import type { DatasetFacts, ServerFacts } from '../protocol.ts';
import { type Address, go, pageAddress, useAddress } from './address.ts';
import { Ask } from './ask/ask.tsx';
import { Explore } from './explore/explore.tsx';
import { Masthead } from './masthead.tsx';
import { Operate } from './operate/operate.tsx';
import { Empty } from './parts/empty.tsx';
import { Problem, Waiting } from './parts/words.tsx';
import { useReply } from './requests.ts';
import { ScopeContext } from './scope.ts';

const POLL_MS = 4000;
const NOTHING_LOADED: DatasetFacts = { stamp: '', kind: null, months: [], hasCarriers: false, analyses: [] };

export function App(): JSX.Element {
  const address = useAddress();
  const server = useReply<ServerFacts>('/page/server');
  const datasets = useReply<DatasetRow[]>('/api/datasets', { stamp: address.page });
  const { dataset } = address;

  useEffect(() => {
    if (dataset !== undefined || !datasets.data) return;
    const filled = datasets.data.filter(({ months }) => months > 0).map((row) => row.dataset);
    go(
      pageAddress(filled.includes(DEFAULT_DATASET) ? DEFAULT_DATASET : (filled[0] ?? DEFAULT_DATASET), 'explore'),
      'replace',
    );
  }, [dataset, datasets.data]);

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
  const { dataset, page, name, flags } = address;
  const { data, error } = useReply<DatasetFacts>(`/page/datasets/${dataset}`, { everyMs: POLL_MS, stamp: page });
  // An operator is needed most while Neo4j is down, and only Neo4j knows what is loaded.
  const facts = data ?? (page === 'operate' ? NOTHING_LOADED : undefined);
  if (!facts) return error ? <Problem error={error} isPage /> : <Waiting />;
  return (
    <ScopeContext.Provider value={{ server, dataset, facts, flags }}>
      {page === 'operate' ? (
        <Operate />
      ) : facts.kind === null ? (
        <Empty />
      ) : page === 'ask' ? (
        <Ask name={name} />
      ) : (
        <Explore page={page} />
      )}
    </ScopeContext.Provider>
  );
}
