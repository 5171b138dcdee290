import type { JSX } from 'preact';

export interface Bound<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

type Props<Value> = Bound<Value> & { label: string };

export function Tick({ label, value, onChange }: Props<boolean>): JSX.Element {
  return (
    <label class="tick">
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />{' '}
      {label}
    </label>
  );
}

export function Text({ label, value, placeholder, onChange }: Props<string> & { placeholder: string }): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        value={value}
        placeholder={placeholder}
        size={14}
        spellcheck={false}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
    </label>
  );
}

/** `options` are labels by value. */
export function Menu({
  label,
  value,
  options,
  onChange,
}: Props<string> & { options: Record<string, string> }): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <select value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {Object.entries(options).map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** Leaves out the switches that are off, as a command line does. A month then stays routes-only if it is so. */
export function asFlags(values: Record<string, string | boolean>): object {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== false));
}
