import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Parameter } from '../../../model/query/analysis.ts';
import type { Row } from '../../../model/query/table.ts';
import { capitalised } from '../../../report/page/format.ts';
import { rowsOf, textIn } from '../../../report/page/table.ts';
import { spacedOut } from '../../../util/words.ts';
import type { AnalysisForm, Fault } from '../../protocol.ts';
import { type Flags, go, withFlags } from '../address.ts';
import type { BaseMap } from '../parts/maps.tsx';
import { monthsIn } from '../parts/periods.ts';
import { useReply } from '../requests.ts';
import { filterOf, linkTo, useScope } from '../scope.ts';
import { exampleOf, givenIn, parametersOf } from './parameters.ts';
import { PlaceInput } from './place-input.tsx';

const TYPING_MS = 500;

interface Props {
  analysis: AnalysisForm;
  /** The question of the address, and why it was refused. */
  given: Flags;
  fault: Fault | undefined;
  base: BaseMap | undefined;
}

/** A field for each parameter in the catalog. */
export function Form({ analysis, given, fault, base }: Props): JSX.Element {
  const scope = useScope();
  const { analyses, months } = scope.facts;
  const [draft, setDraft] = useState(given);
  const asked = withFlags('', given);
  useEffect(() => setDraft(given), [asked]);
  const places = useMemo(() => (base ? rowsOf(base.table) : []), [base]);

  const parameters = parametersOf(analysis, draft, analyses);
  const typed = withFlags('', givenIn(draft, parameters));
  const mayBeWrong = typed !== asked && (draft.where ?? draft.pattern) !== undefined;
  const check = useReply(mayBeWrong ? `/page/datasets/${scope.dataset}/check/${analysis.name}${typed}` : null, {
    afterMs: TYPING_MS,
  });
  const mistake = (typed === asked ? fault : check.error?.fault)?.at;

  const ask = (flags: Flags): void =>
    go(linkTo(scope, `ask/${analysis.name}`, givenIn(flags, parametersOf(analysis, flags, analyses))));
  const [month = ''] = monthsIn(
    filterOf(scope).period,
    months.map((each) => each.month),
  );
  const example = exampleOf(
    analysis,
    analyses,
    places.map((place) => textIn(place, 'code')),
    month,
  );
  // A period is not compared with itself.
  if (example.against === filterOf(scope).period) example.against = undefined;
  const change = (name: string, value: string, isFinal: boolean): void => {
    const next = { ...draft, [name]: value };
    setDraft(next);
    if (isFinal) ask(next);
  };
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        ask(draft);
        // On a narrow screen the answer is under the form.
        if (innerWidth < 900) document.querySelector('.answer')?.scrollIntoView({ behavior: 'smooth' });
      }}
    >
      {parameters.map((parameter) => (
        <Field
          key={parameter.name}
          parameter={parameter}
          value={draft[parameter.name] ?? ''}
          places={places}
          mistake={mistake?.parameter === parameter.name ? mistake : undefined}
          onChange={(value, isFinal = false) => change(parameter.name, value, isFinal)}
        />
      ))}
      <div class="row">
        <button class="primary">Ask</button>
        {base && Object.values(example).some(Boolean) && (
          <button type="button" class="quiet" onClick={() => ask(example)}>
            Try an example
          </button>
        )}
      </div>
    </form>
  );
}

interface FieldProps {
  parameter: Parameter;
  value: string;
  places: Row[];
  mistake: Fault['at'];
  /** A choice from a menu is final, and is asked at once. */
  onChange: (value: string, isFinal?: boolean) => void;
}

function Field({ parameter, value, places, mistake, onChange }: FieldProps): JSX.Element {
  const { name, description, type, placeholder = '', choices, default: preset, required } = parameter;
  const id = `flag-${name}`;
  const label = <label for={id}>{capitalised(spacedOut(name))}</label>;
  const shared = { id, required, 'aria-describedby': `${id}-about`, 'aria-invalid': mistake ? true : undefined };
  const text = {
    ...shared,
    value,
    autocomplete: 'off',
    spellcheck: false,
    onInput: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  const control = (): JSX.Element => {
    if (choices) {
      return (
        <select
          {...shared}
          value={value || String(preset ?? '')}
          onChange={({ currentTarget }) => onChange(currentTarget.value, true)}
        >
          {preset === undefined && <option value="" />}
          {[...new Set([...choices, ...(value && parameter.takesColumns ? [value] : [])])].map((choice) => (
            <option key={choice}>{choice}</option>
          ))}
        </select>
      );
    }
    if (placeholder === 'CODE' || placeholder === 'A,B') {
      return (
        <PlaceInput
          attributes={shared}
          value={value}
          places={places}
          isList={placeholder === 'A,B'}
          onChange={onChange}
        />
      );
    }
    if (placeholder === 'CONDITION' || placeholder === 'PATTERN')
      return <textarea {...text} rows={2} onKeyDown={submitOnEnter} />;
    if (placeholder === 'YYYY-MM-DD') return <input {...text} type="date" />;
    const hint = typeof preset === 'number' ? Number(preset.toPrecision(4)) : preset;
    return (
      <input
        {...text}
        placeholder={hint === undefined ? undefined : String(hint)}
        inputMode={type === 'integer' ? 'numeric' : undefined}
      />
    );
  };
  return (
    <div class="field">
      {type === 'switch' ? (
        <div class="tick">
          <input
            {...shared}
            type="checkbox"
            checked={value === 'true'}
            onChange={({ currentTarget }) => onChange(currentTarget.checked ? 'true' : '', true)}
          />
          {label}
        </div>
      ) : (
        <>
          {label}
          {control()}
        </>
      )}
      <div id={`${id}-about`} aria-live="polite">
        {mistake ? <Mistake text={value} {...mistake} /> : <small>{capitalised(description)}</small>}
      </div>
    </div>
  );
}

function submitOnEnter(event: TargetedKeyboardEvent<HTMLTextAreaElement>): void {
  if (event.key !== 'Enter' || event.shiftKey) return;
  event.preventDefault();
  event.currentTarget.form?.requestSubmit();
}

/** The text again, with the word at which it goes wrong marked. */
function Mistake({ text, offset, problem }: { text: string; offset: number; problem: string }): JSX.Element {
  const word = /^([\w.]+|\S)/.exec(text.slice(offset))?.[0] ?? '';
  return (
    <div class="mistake">
      <code>
        {text.slice(0, offset)}
        <mark>{word || ' '}</mark>
        {text.slice(offset + word.length)}
      </code>
      <small>{problem}</small>
    </div>
  );
}
