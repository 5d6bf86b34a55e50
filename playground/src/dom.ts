/** Finding and making elements. Text only ever enters the page as text nodes. */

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

/** Shows a message until it is dismissed. */
export function notify(message: string): void {
  const notice = byId("notice");
  notice.replaceChildren(
    element("span", "", message),
    button("", () => notice.replaceChildren(), "Dismiss"),
  );
}
