import type { ComponentChildren, JSX } from "preact";
import type { Action } from "../api/changes";

interface Props {
  look?: "primary" | "danger" | "quiet";
  /** While it is busy the button stays enabled, since a disabled one would lose the keyboard's focus. */
  action?: Action;
  /** Without it, the button submits its form. */
  onClick?: () => void;
  label?: string;
  children: ComponentChildren;
}

export function Button({ look, action, onClick, label, children }: Props): JSX.Element {
  // The second click of a double click may land on whatever the first has put in this place.
  const click = (event: MouseEvent): void => (event.detail > 1 ? event.preventDefault() : onClick?.());
  return (
    <button
      type={onClick ? "button" : "submit"}
      class={`button ${look ?? ""}`}
      aria-label={label}
      aria-disabled={action?.isBusy}
      onClick={click}
    >
      {children}
    </button>
  );
}

export function onSubmit(submit: () => void): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    event.stopPropagation();
    submit();
  };
}
