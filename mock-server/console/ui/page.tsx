import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";

interface Props {
  title: string;
  lead?: ComponentChildren;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function focusHeading(): void {
  document.querySelector("h1")?.focus({ preventScroll: true });
}

export function useTitle(title: string): void {
  useLayoutEffect(() => {
    document.title = `${title} · Keyward`;
  }, [title]);
}

export function Page({ title, lead, actions, parent, children }: Props & { parent?: ComponentChildren }) {
  useTitle(title);
  // As after a real page load: start at the top, and have the new screen announced.
  useLayoutEffect(() => {
    scrollTo(0, 0);
    focusHeading();
  }, []);
  return (
    <>
      <div class="heading">
        <div>
          {parent && <p class="parent">{parent}</p>}
          <h1 tabIndex={-1}>{title}</h1>
          {lead && <p>{lead}</p>}
        </div>
        {actions && <div class="buttons">{actions}</div>}
      </div>
      {children}
    </>
  );
}

export function Section({ title, lead, actions, children }: Props) {
  return (
    <section aria-label={title}>
      <div class="heading">
        <div>
          <h2>{title}</h2>
          {lead && <p>{lead}</p>}
        </div>
        {actions && <div class="buttons">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

/** A row of labelled values. Use `quiet` for values that are longer than a number or a word. */
export function Facts({ facts, quiet }: { facts: Record<string, ComponentChildren>; quiet?: boolean }) {
  return (
    <dl class={quiet ? "card facts quiet" : "card facts"}>
      {Object.entries(facts).map(([term, value]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
