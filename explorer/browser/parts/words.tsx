import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ServiceHealth } from '../../../model/connections.ts';
import type { Labelled } from '../../../report/page/page.ts';
import { type RequestError, useReply } from '../requests.ts';
import { ON_THE_PAGE, reworded } from '../../wording.ts';

/** Shows one of the command's messages, with the page's controls for its flags, and its text in backticks as code. */
export function Words({ text }: { text: string }): JSX.Element {
  return (
    <>
      {reworded(text, ON_THE_PAGE)
        .split('`')
        .map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part))}
    </>
  );
}

export function Title({ text }: { text: string }): JSX.Element {
  useEffect(() => void (document.title = `${text} · flightgraph`), [text]);
  return <h1>{text}</h1>;
}

export function Cautions({ texts }: { texts: readonly string[] }): JSX.Element {
  return (
    <>
      {texts.map((text) => (
        <p key={text} class="caution">
          <Words text={text} />
        </p>
      ))}
    </>
  );
}

export function LabelledList({ kind, entries }: { kind?: string; entries: readonly Labelled[] }): JSX.Element | null {
  return entries.length === 0 ? null : (
    <dl class={kind}>
      {entries.map(({ label, text }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Waiting({ text = 'Loading…' }: { text?: string }): JSX.Element {
  return (
    <p class="waiting" role="status">
      {text}
    </p>
  );
}

/** A failure. Where a service may be the cause, it names those that are down. */
export function Problem({ error, isPage }: { error: RequestError; isPage?: boolean }): JSX.Element {
  const health = useReply<ServiceHealth[]>([500, 503].includes(error.status) ? '/page/health' : null, {
    everyMs: 5000,
  });
  const { code, facts } = error.fault;
  // A month in which a carrier or a place has nothing is no failure, least of all while the months are played.
  if (code === 'nothing-loaded' || (isPage && facts?.absent !== undefined)) {
    return (
      <div role="status" class="nothing">
        {isPage && <Title text="Nothing to show" />}
        <p class="lead">
          <Words text={error.message} />
        </p>
      </div>
    );
  }
  const down = health.data?.filter(({ problem }) => problem !== null).map(({ service }) => service) ?? [];
  const otherwise = error.status === 503 ? 'A service does not answer' : 'This cannot be shown';
  const heading =
    down.length > 0 ? `${down.join(' and ')} ${down.length > 1 ? 'are' : 'is'} down` : isPage && otherwise;
  return (
    <div role="alert" class="problem">
      {heading && (isPage ? <Title text={heading} /> : <b>{heading}</b>)}
      <p class="caution">
        <Words text={error.message} />
      </p>
      {down.length > 0 && (
        <p class="note">
          <Words text="`flightgraph up` starts the local services. This page goes on by itself when they are back." />
        </p>
      )}
    </div>
  );
}

export function Command({ text }: { text: string }): JSX.Element {
  const [copied, setCopied] = useState<string>();
  const copy = (): void => void navigator.clipboard.writeText(text).then(() => setCopied(text));
  return (
    <p class="command">
      <code>{text.split(/( )/).map((word, at) => (word === ' ' ? word : <span key={at}>{word}</span>))}</code>
      {isSecureContext && (
        <button type="button" class="quiet" onClick={copy}>
          {copied === text ? 'Copied' : 'Copy'}
        </button>
      )}
    </p>
  );
}
