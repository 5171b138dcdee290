import type { JSX } from 'preact';
import type { AnalysisForm, Answer } from '../../protocol.ts';
import { go, withFlags } from '../address.ts';
import { AnswerView } from '../parts/answer.tsx';
import { Filters } from '../parts/filters.tsx';
import { useBaseMap } from '../parts/maps.tsx';
import { Problem, Title, Waiting } from '../parts/words.tsx';
import { filterOf, linkTo, usePeriodReply, useScope } from '../scope.ts';
import { Form } from './form.tsx';
import { givenIn, parametersOf } from './parameters.ts';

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
            <a href={linkTo(scope, `ask/${each.name}`)}>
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
  const base = useBaseMap() ?? undefined;
  const parameters = parametersOf(analysis, scope.flags, analyses);
  const given = givenIn(scope.flags, parameters);
  const isComplete = parameters.every(({ name, required }) => !required || given[name] !== undefined);
  const { data, error, isStale } = usePeriodReply<Answer>(isComplete ? `answer/${analysis.name}` : null, given);
  const answer = isComplete && data?.name === analysis.name ? data : undefined;
  const rowsAt = (format: string): string =>
    withFlags(`/api/datasets/${scope.dataset}/query/${analysis.name}`, { ...filterOf(scope), ...given, format });
  return (
    <>
      <Filters isSettled={!isComplete || !isStale} />
      <div class="question-and-answer">
        <div class="question">
          <label class="field">
            <span>Analysis</span>
            <select
              value={analysis.name}
              onChange={({ currentTarget }) => go(linkTo(scope, `ask/${currentTarget.value}`))}
            >
              {analyses.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
          <Form key={analysis.name} analysis={analysis} given={given} base={base} fault={error?.fault} />
        </div>
        <div class="answer" aria-busy={isComplete && isStale}>
          <Title text={analysis.description} />
          {!isComplete ? (
            <p class="lead">Fill in the form, or try its example.</p>
          ) : error ? (
            <Problem error={error} />
          ) : answer ? (
            <AnswerView answer={answer} base={base} rowsAt={rowsAt} />
          ) : (
            <Waiting text="Working out the answer…" />
          )}
        </div>
      </div>
    </>
  );
}
