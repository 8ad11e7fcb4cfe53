import type { ComponentProps, ReactElement, ReactNode } from 'react';

export const Controls = ({ children }: { children: ReactNode }): ReactElement => (
  <div className="controls">{children}</div>
);

interface ButtonProps extends ComponentProps<'button'> {
  readonly kind?: 'primary' | 'quiet';
}

/** A disabled button only says that it is, since one that really were would drop the keyboard's focus. */
export const Button = ({ kind, className, disabled, onClick, popoverTarget, ...rest }: ButtonProps): ReactElement => (
  <button
    type="button"
    className={['button', kind, className].filter(Boolean).join(' ')}
    {...(disabled ? { 'aria-disabled': true } : { onClick, popoverTarget })}
    {...rest}
  />
);

interface FieldProps<T> {
  readonly label: string;
  readonly value: T;
  readonly onChange: (value: T) => void;
}

interface SliderProps extends FieldProps<number> {
  readonly min: number;
  readonly max: number;
  readonly step?: number;
  readonly format?: (value: number) => string;
}

export const Slider = ({ label, value, onChange, format = String, ...range }: SliderProps): ReactElement => (
  <label className="field">
    <span>{label}</span>
    <input
      type="range"
      {...range}
      value={value}
      aria-label={label}
      aria-valuetext={format(value)}
      onChange={(event) => onChange(event.target.valueAsNumber)}
    />
    <output aria-hidden>{format(value)}</output>
  </label>
);

interface TextFieldProps extends FieldProps<string> {
  readonly placeholder?: string;
  /** In characters. */
  readonly size?: number;
  readonly onEnter?: () => void;
}

export const TextField = ({ label, onChange, onEnter, ...rest }: TextFieldProps): ReactElement => (
  <label className="field">
    <span>{label}</span>
    <input
      className="input code"
      spellCheck={false}
      autoCapitalize="off"
      autoComplete="off"
      {...rest}
      onChange={(event) => onChange(event.target.value)}
      onKeyDown={(event) => event.key === 'Enter' && onEnter?.()}
    />
  </label>
);

interface ChoiceProps<T> extends FieldProps<T> {
  readonly options: readonly { readonly value: T; readonly label: string }[];
}

export const Select = <T,>({ label, value, options, onChange }: ChoiceProps<T>): ReactElement => (
  <label className="field">
    <span>{label}</span>
    <select
      className="input"
      aria-label={label}
      value={options.findIndex((option) => option.value === value)}
      onChange={(event) => onChange(options[Number(event.target.value)].value)}
    >
      {options.map((option, index) => (
        <option key={index} value={index}>
          {option.label}
        </option>
      ))}
    </select>
  </label>
);

/** For two to five choices, all in view. */
export const Segmented = <T,>({ label, value, options, onChange }: ChoiceProps<T>): ReactElement => (
  <div className="segmented" role="group" aria-label={label}>
    {options.map((option, index) => (
      <button key={index} type="button" aria-pressed={option.value === value} onClick={() => onChange(option.value)}>
        {option.label}
      </button>
    ))}
  </div>
);
