import type { BuiltInScope, Scope, ScopeInfo } from "../../../../src/index.js";
import { Button } from "../../ui/button.js";
import { Choice, FieldGroup } from "../../ui/fields.js";

const PRESETS: Record<string, Scope[]> = {
  "Search agent": ["search:query", "datasets:read"],
  "Upload pipeline": ["datasets:read", "datasets:write", "objects:write"],
  "Billing dashboard": ["billing:read", "usage:read"],
};

const SCOPE_DESCRIPTIONS: Partial<Record<string, string>> = {
  "datasets:read": "List and read datasets",
  "search:query": "Run searches",
  "runs:read": "Read runs",
  "context:documents": "Read document context",
  "context:calendar": "Read calendar context",
  "context:finance": "Read finance context",
  "usage:read": "See its own usage",
  "datasets:write": "Change and delete datasets",
  "objects:write": "Upload objects",
  "runs:write": "Start and change runs",
  "keys:write": "Make and revoke keys",
  "billing:read": "See the whole tenant's usage",
  "keys:verify": "Check other credentials",
  "admin:*": "Everything an admin can do",
} satisfies Record<BuiltInScope, string>;

interface Props {
  /** The scopes that this user can give to this key. */
  offered: ScopeInfo[];
  value: Scope[];
  onChange(scopes: Scope[]): void;
}

export function sameItems(a: readonly string[], b: readonly string[]): boolean {
  const items = new Set(a);
  return a.length === b.length && b.every((item) => items.has(item));
}

export function ScopePicker({ offered, value, onChange }: Props) {
  const presets = Object.entries(PRESETS).filter(([, scopes]) =>
    scopes.every((scope) => offered.some((info) => info.scope === scope)),
  );
  return (
    <FieldGroup name="scopes" label="Scopes" hint="Start from a preset, or choose only what the key needs.">
      <div class="buttons presets">
        {presets.map(([name, scopes]) => (
          <Button key={name} aria-pressed={sameItems(scopes, value)} onClick={() => onChange(scopes)}>
            {name}
          </Button>
        ))}
      </div>
      <div class="choices columns">
        {offered.map(({ scope, read_only }) => (
          <Choice
            key={scope}
            label={<code>{scope}</code>}
            hint={SCOPE_DESCRIPTIONS[scope] ?? (read_only ? "Only reads" : "May write")}
            checked={value.includes(scope)}
            onChange={(checked) =>
              onChange(checked ? [...value, scope] : value.filter((other) => other !== scope))
            }
          />
        ))}
      </div>
    </FieldGroup>
  );
}
