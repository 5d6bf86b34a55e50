/** Buttons. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { Icon, type IconName } from "./icon.tsx";

export interface ButtonProps {
  id?: string;
  class?: string;
  kind?: "primary" | "quiet";
  icon?: IconName;
  /** The name of a button whose text does not say enough, or that has only an icon. */
  label?: string;
  title?: string;
  type?: "submit";
  isDisabled?: boolean;
  isPressed?: boolean;
  autofocus?: boolean;
  popoverTarget?: string;
  onClick?: () => unknown;
  children?: ComponentChildren;
}

export function Button({ kind, icon, label, isDisabled, isPressed, onClick, children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      title={children ? undefined : label}
      {...rest}
      class={[kind, !children && "icon", rest.class].filter(Boolean).join(" ")}
      aria-label={label}
      aria-pressed={isPressed}
      // Unlike `disabled`, this lets a button keep the keyboard's focus.
      aria-disabled={isDisabled}
      onClick={(event) => (isDisabled ? event.preventDefault() : void onClick?.())}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function CopyButton({ text, children = "Copy", ...rest }: ButtonProps & { text: string }) {
  const outcome = useSignal<string>();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      outcome.value = "Copied";
    } catch {
      outcome.value = "Select it to copy";
    }
    setTimeout(() => (outcome.value = undefined), 2000);
  };
  return (
    <Button isDisabled={text === ""} {...rest} onClick={copy}>
      {outcome.value ?? children}
    </Button>
  );
}

interface UploadProps extends ButtonProps {
  id: string;
  accept?: string;
  multiple?: boolean;
  /** Asks for a folder, and gives all the files below it. */
  isFolder?: boolean;
  onFiles: (files: File[]) => unknown;
}

/** Asks for files. Its hidden field's ID is its own, and then `-input`. */
export function UploadButton({ accept, multiple, isFolder, onFiles, ...rest }: UploadProps) {
  const field = useRef<HTMLInputElement>(null);
  const take = (input: HTMLInputElement) => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0) onFiles(files);
  };
  return (
    <>
      <Button {...rest} onClick={() => field.current?.click()} />
      <input
        id={`${rest.id}-input`}
        ref={field}
        type="file"
        hidden
        {...{ accept, multiple, webkitdirectory: isFolder }}
        onChange={(event) => take(event.currentTarget)}
      />
    </>
  );
}
