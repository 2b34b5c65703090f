import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { LOGO } from "../../state/address.js";
import { useTitle } from "../../ui/page.js";

interface Props {
  title: string;
  lead?: string;
  footer?: ComponentChildren;
  children: ComponentChildren;
}

/** The frame of the screens that come before a login. */
export function EntryCard({ title, lead, footer, children }: Props) {
  useTitle(title);
  useLayoutEffect(() => [...document.querySelectorAll("input")].find(({ value }) => !value)?.focus(), []);
  return (
    <main class="entry">
      <img src={LOGO} alt="Keyward" width="40" height="40" />
      <h1>{title}</h1>
      {lead && <p class="muted">{lead}</p>}
      <div class="card">{children}</div>
      {footer}
    </main>
  );
}
