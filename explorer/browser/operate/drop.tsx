import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { sumOf } from '../../../util/arithmetic.ts';
import { listSome } from '../../../util/words.ts';
import type { Done } from '../../protocol.ts';
import { Problem } from '../parts/words.tsx';
import { credentials, errorOf, NO_SERVER, RequestError, textAt, useAction } from '../requests.ts';
import { useScope } from '../scope.tsx';
import { Outcome } from './outcome.tsx';
import { Reading } from './reading.tsx';

/** Files that are dropped together are one delivery. */
interface Dropped {
  names: string[];
  /** Set when all have been sent. */
  ids?: string[];
  share: number;
}

export function Drop({ onChange }: { onChange: () => void }): JSX.Element {
  const { dataset } = useScope();
  const zone = useRef<HTMLDivElement>(null);
  const latest = useRef<File[]>();
  const [dropped, setDropped] = useState<Dropped>();
  const [error, setError] = useState<RequestError>();
  const [isOver, setOver] = useState(false);
  const action = useAction<Done>(onChange);
  const isLoading = useRef(false);
  isLoading.current = action.isBusy;

  async function take(files: File[]): Promise<void> {
    if (files.length === 0) return;
    if (isLoading.current) {
      const error = `${listSome(
        files.map(({ name }) => name),
        3,
      )} was not taken, because other files were being handed in. Drop it again.`;
      setError(new RequestError(409, { error }));
      return;
    }
    action.clear();
    latest.current = files;
    const [names, total, ids] = [files.map(({ name }) => name), sumOf(files, ({ size }) => size), [] as string[]];
    const show = (state: Omit<Dropped, 'names'>): void => {
      if (latest.current === files) setDropped({ names, ...state });
    };
    setError(undefined);
    show({ share: 0 });
    zone.current?.scrollIntoView({ block: 'center' });
    try {
      for (const [at, file] of files.entries()) {
        const before = sumOf(files.slice(0, at), ({ size }) => size);
        ids.push(await upload(file, (bytes) => show({ share: (before + bytes) / (total || 1) })));
      }
      if (latest.current === files) show({ ids, share: 1 });
      else discard(ids);
    } catch (failure) {
      discard(ids);
      setDropped(undefined);
      setError(failure as RequestError);
    }
  }

  // Files that are being loaded are still needed, whatever happens to this page.
  useEffect(() => () => discard(isLoading.current ? [] : (dropped?.ids ?? [])), [dropped?.ids]);

  useEffect(() => {
    const listening = new AbortController();
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(event.type === 'dragover');
      if (event.type === 'drop') void take([...event.dataTransfer.files]);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, follow, listening);
    return () => listening.abort();
  }, []);

  const send = async (name: string, flags: object): Promise<void> => {
    if (await action.run(`/page/datasets/${dataset}/${name}`, { uploads: dropped?.ids, ...flags }))
      setDropped(undefined);
  };
  return (
    <div ref={zone} class="stack">
      {dropped ? (
        <div class="row dropped">
          <h3>{listSome(dropped.names, 3)}</h3>
          {!dropped.ids && <progress aria-label="Sending" value={dropped.share} />}
          {dropped.ids && !action.isBusy && (
            <button
              type="button"
              class="quiet"
              onClick={() => {
                setDropped(undefined);
                action.clear();
              }}
            >
              Discard
            </button>
          )}
        </div>
      ) : (
        <label class={isOver ? 'zone over' : 'zone'}>
          <input
            type="file"
            multiple
            class="unseen"
            onChange={({ currentTarget }) => void take([...(currentTarget.files ?? [])])}
          />
          <b>Drop files anywhere on this page</b>
          <span>
            or <u>choose them</u>. Flights, bike trips, or a list of airports, carriers or stations.
          </span>
        </label>
      )}
      {error && <Problem error={error} />}
      {dropped?.ids && (
        <Reading
          key={dropped.ids.join()}
          ids={dropped.ids}
          isBusy={action.isBusy}
          onSend={(name, flags) => void send(name, flags)}
        />
      )}
      {(!dropped || action.error) && <Outcome action={action} />}
    </div>
  );
}

/** Sends a file, and gives its id on the server. Unlike fetch, XMLHttpRequest tells how far it has come. */
function upload(file: File, onSent: (bytes: number) => void): Promise<string> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', `/page/uploads?name=${encodeURIComponent(file.name)}`);
    for (const header of Object.entries(credentials())) request.setRequestHeader(...header);
    request.upload.onprogress = ({ loaded }) => onSent(loaded);
    request.onerror = () => reject(NO_SERVER);
    request.onload = () => {
      if (request.status === 200) resolve((JSON.parse(request.responseText) as { id: string }).id);
      else reject(errorOf(request.status, request.responseText));
    };
    request.send(file);
  });
}

/** Deletes uploaded files. A failure does no harm, since the server deletes unused ones after a while. */
function discard(ids: readonly string[]): void {
  for (const id of ids) textAt(`/page/uploads/${id}`, { method: 'DELETE', keepalive: true }).catch(() => undefined);
}
