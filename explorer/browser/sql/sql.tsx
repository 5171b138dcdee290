import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Answer, Done, SqlGuide } from '../../protocol.ts';
import { go, withFlags } from '../address.ts';
import { Text } from '../parts/controls.tsx';
import { Outcome } from '../operate/outcome.tsx';
import { AnswerView } from '../parts/answer.tsx';
import { Filters } from '../parts/filters.tsx';
import { Cautions, Problem, Title, Waiting } from '../parts/words.tsx';
import { useAction } from '../requests.ts';
import { addressIn, useScope, useViewReply } from '../scope.tsx';
import { Editor } from './editor.tsx';

/** The statement travels in the address, and proxies refuse one of over 8 KB. */
const LONGEST_ADDRESS = 7500;

export function Sql(): JSX.Element {
  const scope = useScope();
  if (!scope.server.allowsSql) {
    return (
      <>
        <Title text="SQL is off on this server" />
        <Cautions texts={['It is read-only. Its owner can turn SQL on with `--allow-sql`.']} />
      </>
    );
  }
  return <Workbench />;
}

function Workbench(): JSX.Element {
  const scope = useScope();
  const { statement } = scope.view.flags;
  const guide = useViewReply<SqlGuide>('sql/guide');
  const [draft, setDraft] = useState(statement ?? '');
  const [runs, setRuns] = useState(0);
  const [cancelled, setCancelled] = useState<string>();
  const question = JSON.stringify([statement, scope.view.period, runs]);
  const isAsked = statement !== undefined && cancelled !== question;
  const { data, error, isStale, view } = useViewReply<Answer>(isAsked ? 'sql/answer' : null, {
    statement,
    run: String(runs),
  });
  const isRunning = isAsked && isStale;
  const fits = (text: string): boolean => withFlags('', { statement: text }).length <= LONGEST_ADDRESS;
  useLayoutEffect(() => setDraft(statement ?? ''), [statement]);

  const run = (text: string): void => {
    if (!fits(text)) return;
    setDraft(text);
    setRuns(runs + 1);
    go({ statement: text.trim() === '' ? undefined : text });
  };
  return (
    <>
      <Filters isSettled={!isRunning} />
      <div class="question-and-answer sql">
        <div class="answer">
          <Title text="Ask in SQL" />
          {guide.data ? (
            <Editor text={draft} tables={guide.data.tables} onChange={setDraft} onRun={run} />
          ) : guide.error ? (
            <Problem error={guide.error} />
          ) : (
            <Waiting />
          )}
          <div class="row">
            <button type="button" class="primary" aria-disabled={!fits(draft)} onClick={() => run(draft)}>
              Run
            </button>
            {isRunning && (
              <button type="button" class="secondary" onClick={() => setCancelled(question)}>
                Cancel
              </button>
            )}
            <span class="note">Ctrl or ⌘ and Enter runs it too. The page’s address is then a link to the answer.</span>
          </div>
          {!fits(draft) && (
            <Cautions texts={['This statement is too long for a link. Run it with `flightgraph sql`.']} />
          )}
          {isRunning ? (
            <Waiting text="Running the statement…" />
          ) : !isAsked ? (
            <p class="lead">
              {statement === undefined ? 'Write a statement, or choose an example.' : 'The statement was cancelled.'}
            </p>
          ) : error?.status === 400 ? (
            <pre class="mistake" role="alert">
              {error.message}
            </pre>
          ) : error ? (
            <Problem error={error} />
          ) : (
            data && (
              <>
                {draft !== statement && <p class="remark">This is the answer to the statement as it was last run.</p>}
                <AnswerView answer={data} allRows={addressIn(view, 'sql/rows', { statement })} />
                {!scope.server.readOnly && <Saver key={statement} text={statement} />}
              </>
            )
          )}
        </div>
        {guide.data && <Guide guide={guide.data} onChoose={run} />}
      </div>
    </>
  );
}

/** Saves the statement whose answer is on the screen, and not what the editor may hold by now. */
function Saver({ text }: { text: string }): JSX.Element {
  const { dataset } = useScope();
  const [name, setName] = useState('');
  const action = useAction<Done>();
  return (
    <form
      class="saver"
      onSubmit={(event) => {
        event.preventDefault();
        void action.run(`/page/datasets/${dataset}/questions`, { name, text });
      }}
    >
      <div class="row fields">
        <Text label="Name" placeholder="worst-routes" value={name} onChange={setName} />
        <button type="submit" class="secondary" aria-disabled={action.isBusy}>
          Save as a question
        </button>
      </div>
      <Outcome action={action} />
    </form>
  );
}

function Guide({ guide, onChoose }: { guide: SqlGuide; onChoose: (statement: string) => void }): JSX.Element {
  return (
    <div class="guide">
      <h2>Examples</h2>
      <ul>
        {guide.examples.map(({ title, statement }) => (
          <li key={title}>
            <button type="button" class="quiet" onClick={() => onChoose(statement)}>
              {title}
            </button>
          </li>
        ))}
      </ul>
      <h2>Tables</h2>
      {guide.tables.map(({ name, columns }, at) => (
        <details key={name} open={at === 0}>
          <summary>
            <code>{name}</code>
          </summary>
          <dl>
            {columns.map((column) => (
              <div key={column.name}>
                <dt>
                  <code>{column.name}</code> {column.type.toLowerCase()}
                </dt>
                <dd>{column.meaning}</dd>
              </div>
            ))}
          </dl>
        </details>
      ))}
    </div>
  );
}
