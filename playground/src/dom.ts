/** Finding and making elements. Text only ever enters the page as text nodes. */

import { asUtf8 } from "./encoding.ts";

type Child = Node | string | false | null | undefined;

export function byId<T extends HTMLElement = HTMLElement>(id: string, kind?: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof (kind ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return found as T;
}

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) if (child) made.append(child);
  return made;
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.onclick = onClick;
  return made;
}

export function labelled<T extends HTMLElement>(target: T, label: string): T {
  target.setAttribute("aria-label", label);
  return target;
}

export function download(name: string, content: string | Uint8Array): void {
  const link = element("a");
  const part = typeof content === "string" ? content : content.slice();
  link.href = URL.createObjectURL(new Blob([part], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

const MOST_UPLOAD_BYTES = 4 << 20;

/** Makes a button ask for files, and hands over each that is not too large. */
export function onUpload(buttonId: string, take: (name: string, bytes: Uint8Array) => void): void {
  const input = byId(`${buttonId}-input`, HTMLInputElement);
  byId(buttonId).onclick = () => input.click();
  input.onchange = async () => {
    for (const file of [...(input.files ?? [])]) {
      if (file.size > MOST_UPLOAD_BYTES) notify(`${file.name} is larger than the limit of 4 MiB.`);
      else take(file.name, asUtf8(new Uint8Array(await file.arrayBuffer())));
    }
    input.value = "";
  };
}

/** Shows a message until it is dismissed. */
export function notify(message: string): void {
  const notice = byId("notice");
  notice.replaceChildren(
    element("span", "", message),
    button("", () => notice.replaceChildren(), "Dismiss"),
  );
}

/** Copies text, and says so on the button that asked. */
export async function copy(text: string, asker: HTMLElement): Promise<void> {
  const label = (asker.dataset.label ??= asker.textContent);
  try {
    await navigator.clipboard.writeText(text);
    asker.textContent = "Copied";
  } catch {
    asker.textContent = "Select it to copy";
  }
  setTimeout(() => (asker.textContent = label), 2000);
}
