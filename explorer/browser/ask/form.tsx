import type { JSX, TargetedKeyboardEvent } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Parameter } from '../../../model/query/analysis.ts';
import type { Row } from '../../../model/query/table.ts';
import { capitalised } from '../../../report/page/format.ts';
import { rowsOf } from '../../../report/page/table.ts';
import { spacedOut } from '../../../util/words.ts';
import type { AnalysisForm, Fault } from '../../protocol.ts';
import { type Flags, go, here, withFlags } from '../address.ts';
import { useBaseMap } from '../parts/maps.tsx';
import { RequestError, useReply } from '../requests.ts';
import { useScope, useViewReply } from '../scope.tsx';
import { givenIn, parametersOf } from './parameters.ts';
import { CodeInput } from '../parts/code-input.tsx';
import { Problem, Words } from '../parts/words.tsx';
import { linkTo } from '../view.ts';

const TYPING_MS = 500;

interface Props {
  analysis: AnalysisForm;
  /** The question of the address, and why it was refused. */
  given: Flags;
  error: RequestError | undefined;
}

/** A field for each parameter in the catalog. */
export function Form({ analysis, given, error }: Props): JSX.Element {
  const {
    facts: { analyses },
    view,
  } = useScope();
  const base = useBaseMap();
  const places = useMemo(() => (base ? rowsOf(base.table) : []), [base]);
  const spelled = (flags: Flags): Flags => givenIn(flags, parametersOf(analysis, flags, analyses));
  const asked = withFlags('', given);
  // What has been typed since the address last changed its question.
  const [edited, setEdited] = useState<{ asked: string; draft: Flags }>();
  const draft = edited?.asked === asked ? edited.draft : given;
  const parameters = parametersOf(analysis, draft, analyses);
  const typed = withFlags('', spelled(draft));
  const ask = (flags: Flags, how?: 'replace'): void => {
    setEdited(undefined);
    go(linkTo({ ...view, flags: here().flags }, `ask/${analysis.name}`, spelled(flags)), how);
  };

  // Another period or carrier asks the question that the form shows.
  useLayoutEffect(() => {
    if (typed !== asked) ask(draft, 'replace');
  }, [view.period, view.carrier]);

  const mayBeWrong = typed !== asked && (draft.where ?? draft.pattern) !== undefined;
  const check = useReply(mayBeWrong ? `/page/datasets/${view.dataset}/check/${analysis.name}${typed}` : null, {
    afterMs: TYPING_MS,
  });
  const mistake = (typed === asked ? error : check.error)?.fault.at;

  // The flags that the example brought, and the user has left alone. They go if a menu makes the question wrong.
  const example = useRef<{ flags: Flags; hasChosen: boolean }>({ flags: {}, hasChosen: false });
  const [isTrying, setTrying] = useState(false);
  const tried = useViewReply<Flags>(isTrying ? `example/${analysis.name}` : null);
  useEffect(() => {
    if (!isTrying || tried.isStale || !tried.data) return;
    example.current = { flags: { ...tried.data }, hasChosen: false };
    setTrying(false);
    ask(tried.data);
  }, [isTrying, tried.isStale, tried.data]);
  useEffect(() => {
    const { flags, hasChosen } = example.current;
    if (!hasChosen || ![400, 422].includes(error?.status ?? 0)) return;
    const brought = parameters.filter(({ name, required }) => !required && flags[name] !== undefined);
    example.current = { flags: {}, hasChosen: false };
    if (brought.length > 0)
      ask({ ...given, ...Object.fromEntries(brought.map(({ name }) => [name, undefined])) }, 'replace');
  }, [error]);

  const change = ({ name, choices, type }: Parameter, value: string, isFinal: boolean): void => {
    const next = { ...draft, [name]: value };
    example.current = {
      flags: { ...example.current.flags, [name]: undefined },
      hasChosen: choices !== undefined || type === 'switch',
    };
    if (isFinal) ask(next);
    else setEdited({ asked, draft: next });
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
          onChange={(value, isFinal = false) => change(parameter, value, isFinal)}
        />
      ))}
      <div class="row">
        <button class="primary">Ask</button>
        {analysis.hasExample && (
          <button type="button" class="quiet" aria-busy={isTrying && !tried.error} onClick={() => setTrying(true)}>
            Try an example
          </button>
        )}
      </div>
      {isTrying && tried.error && <Problem error={tried.error} />}
      <p class="remark" role="status">
        {typed !== asked && 'The answer is not yet to this form. Press Ask.'}
      </p>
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
        <CodeInput
          attributes={shared}
          value={value}
          entries={places}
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
        {mistake ? (
          <Mistake text={value} {...mistake} />
        ) : (
          <small>
            <Words text={capitalised(description)} />
          </small>
        )}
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
