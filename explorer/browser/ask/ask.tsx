import type { JSX } from 'preact';
import type { AnalysisForm, Answer } from '../../protocol.ts';
import { type Flags, go, withFlags } from '../address.ts';
import { AnswerView } from '../parts/answer.tsx';
import { Filters } from '../parts/filters.tsx';
import { Problem, Title, Waiting } from '../parts/words.tsx';
import { InView, useScope, useViewReply } from '../scope.tsx';
import { Form } from './form.tsx';
import { givenIn, parametersOf } from './parameters.ts';
import { linkTo, type View } from '../view.ts';

export function Ask({ name }: { name: string | undefined }): JSX.Element {
  const scope = useScope();
  const analysis = scope.facts.analyses.find((each) => each.name === name);
  if (analysis) return <Question analysis={analysis} />;
  return (
    <>
      <Title text="Ask a question" />
      <p class="lead">Each answer is a table that you can sort and save, with the command that gives it.</p>
      {name !== undefined && <p class="caution">This dataset has no analysis “{name}”.</p>}
      <ul class="catalog">
        {scope.facts.analyses.map((each) => (
          <li key={each.name}>
            <a href={linkTo(scope.view, `ask/${each.name}`)}>
              <b>{each.name}</b> <span>{each.description}</span>
            </a>
          </li>
        ))}
      </ul>
    </>
  );
}

function Question({ analysis }: { analysis: AnalysisForm }): JSX.Element {
  const scope = useScope();
  const { analyses } = scope.facts;
  const parametersIn = ({ flags }: View): Flags => givenIn(flags, parametersOf(analysis, flags, analyses));
  const given = parametersIn(scope.view);
  const isComplete = parametersOf(analysis, given, analyses).every(
    ({ name, required }) => !required || given[name] !== undefined,
  );
  const { data, error, isStale, view } = useViewReply<Answer>(isComplete ? `answer/${analysis.name}` : null, given);
  const answer = isComplete && data?.name === analysis.name ? data : undefined;
  const { period, carrier } = view;
  const allRows = withFlags(`/api/datasets/${scope.dataset}/query/${analysis.name}`, {
    period,
    carrier,
    ...parametersIn(view),
  });
  return (
    <>
      <Filters isSettled={!isComplete || !isStale} />
      <div class="question-and-answer">
        <div class="question">
          <label class="field">
            <span>Analysis</span>
            <select
              value={analysis.name}
              onChange={({ currentTarget }) => go(linkTo(scope.view, `ask/${currentTarget.value}`))}
            >
              {analyses.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
          <Form key={analysis.name} analysis={analysis} given={given} error={error} />
        </div>
        <div class="answer" aria-busy={isComplete && isStale}>
          <Title text={analysis.description} />
          {!isComplete ? (
            <p class="lead">Fill in the form, or try its example.</p>
          ) : error ? (
            <Problem error={error} />
          ) : answer ? (
            <InView view={view}>
              <AnswerView answer={answer} allRows={allRows} />
            </InView>
          ) : (
            <Waiting text="Working out the answer…" />
          )}
        </div>
      </div>
    </>
  );
}
